// What an engine tells whoever watches it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace switchq::sim {

struct Customer {
  double arrived = 0;
  double volume = 0;
};

/// Whether a switch or service begins for the first time or after an interruption.
enum class Attempt { first, resumed, repeated };

/// Hears nothing. An observer derives from it and hides the calls it wants; engines are templates
/// on the observer, so the rest cost nothing.
///
/// `k` is a class, `present` its number in the system after the event, and `work` what is left to
/// do. Times count from the start of the current busy period, which keeps their precision in a long
/// run.
struct Observer {
  /// The clock, which had reached `old_time`, is set back to 0.
  void busy_period_started(double /*old_time*/) {}
  void busy_period_ended(double /*now*/) {}

  void admitted(std::size_t /*k*/, const Customer&, std::int64_t /*present*/) {}
  void refused(std::size_t /*k*/, const Customer&) {}
  void served(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}
  void lost(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}

  void switch_started(std::size_t /*k*/, double /*now*/, double /*work*/, Attempt) {}
  void switch_interrupted(std::size_t /*k*/, double /*now*/, double /*work*/) {}
  void switch_ended(std::size_t /*k*/, double /*now*/) {}

  void service_started(std::size_t /*k*/, const Customer&, double /*now*/, double /*work*/, Attempt,
                       std::int64_t /*present*/) {}
  void service_interrupted(std::size_t /*k*/, const Customer&, double /*now*/, double /*work*/) {}

  /// Time given to a class, as a share of all servers.
  void time_switching(std::size_t /*k*/, double /*duration*/) {}
  void time_serving(std::size_t /*k*/, double /*duration*/) {}

  // Only the one-server engine makes these two calls.

  /// The server faces class k and is free for its next customer.
  void service_cycle_ended(std::size_t /*k*/, double /*now*/) {}
  /// Class k needs the server no more. `next` is the highest class that does, or the class count.
  void class_cleared(std::size_t /*k*/, std::size_t /*next*/, double /*now*/) {}
};

}  // namespace switchq::sim
