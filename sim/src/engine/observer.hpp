// What an engine tells whoever watches it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace switchq::sim {

struct Customer {
  double arrived = 0;
  double volume = 0;
  /// From 1 in order of arrival, refused customers included.
  std::uint64_t number = 0;
  /// Its place in its class's log, if it comes from one.
  std::size_t row = 0;
};

/// For the event loop. A plain assignment moves two members at a time, and the processor stalls on
/// such a read of members that it has just written one by one.
inline void copy_members(const Customer& from, Customer& to) {
  to.arrived = from.arrived;
  to.volume = from.volume;
  to.number = from.number;
  to.row = from.row;
}

/// How a switch or service begins.
enum class Attempt {
  first,
  resumed,
  repeated,
  /// A switch that the empty system makes under `idle: {switch_to: k}`. It opens no switch cycle.
  ahead,
};

/// Hears nothing. An observer derives from it and hides the calls it wants; engines are templates
/// on the observer, so the rest cost nothing.
///
/// `k` is a class, `present` its number in the system after the event, and `work` what is left to
/// do. Times count from the start of the current busy period, which keeps their precision in a long
/// run. A customer's wait ends with its first `service_started`, or with `pushed_out` or
/// `abandoned`.
struct Observer {
  /// An observer that hides this with true has the engine check itself after every event.
  static constexpr bool checks_invariants = false;

  /// The clock, which had reached `old_time`, is set back to 0.
  void busy_period_started(double /*old_time*/) {}
  void busy_period_ended(double /*now*/) {}

  void admitted(std::size_t /*k*/, const Customer&, std::int64_t /*present*/) {}
  void refused(std::size_t /*k*/, const Customer&) {}

  // The four ways to leave.
  void served(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}
  void lost(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}
  void pushed_out(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}
  void abandoned(std::size_t /*k*/, const Customer&, double /*now*/, std::int64_t /*present*/) {}

  void switch_started(std::size_t /*k*/, double /*now*/, double /*work*/, Attempt) {}
  void switch_interrupted(std::size_t /*k*/, double /*now*/, double /*work*/) {}
  void switch_ended(std::size_t /*k*/, double /*now*/) {}
  /// A switch that was under way or interrupted will never end.
  void switch_dropped(std::size_t /*k*/, double /*now*/) {}

  void service_started(std::size_t /*k*/, const Customer&, double /*now*/, double /*work*/, Attempt,
                       std::int64_t /*present*/) {}
  void service_interrupted(std::size_t /*k*/, const Customer&, double /*now*/, double /*work*/) {}

  /// Time given to a class, as a share of all servers.
  void time_switching(std::size_t /*k*/, double /*duration*/) {}
  void time_serving(std::size_t /*k*/, double /*duration*/) {}
  /// The part of `time_switching` that lies outside busy periods, and yet is not idle.
  void time_switching_ahead(double /*duration*/) {}

  // Only the one-server engine makes these two calls.

  /// The server faces class k and is free for its next customer.
  void service_cycle_ended(std::size_t /*k*/, double /*now*/) {}
  /// Class k needs the server no more, nor under preemption does a higher one: a class that empties
  /// while it waits is cleared when the server comes to it. `next` is the highest class that is not
  /// yet cleared, or the class count.
  void class_cleared(std::size_t /*k*/, std::size_t /*next*/, double /*now*/) {}
};

}  // namespace switchq::sim
