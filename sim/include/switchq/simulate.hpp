// Estimates with confidence intervals. docs/simulation.md gives the methods.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/results.hpp>
#include <switchq/scenario.hpp>

namespace switchq {

/// Processes that share a run. Each makes the same calls and gets the same results.
class Cluster {
 public:
  virtual ~Cluster() = default;
  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Hands `bytes` to every process, and returns what each of them handed in, by rank.
  virtual std::vector<std::string> exchange(const std::string& bytes) = 0;
};

/// `automatic` takes the vector engine wherever it applies and is the faster.
enum class EngineChoice { automatic, scalar };

struct SimulateOptions {
  /// 0 for all the cores that the process may use, within the CPU quota of its container. The
  /// results do not depend on it.
  unsigned threads = 0;
  /// For each class, if known. Otherwise the simulator watches for unbounded growth itself.
  std::vector<Stability> stability;
  /// Runs with the same seed and different `point` are independent.
  std::uint64_t point = 0;
  /// Called now and then, from any thread but never twice at once, with the share done.
  std::function<void(double)> progress;
  /// Set it, from a signal handler for example, to end the run with what is known so far.
  const std::atomic<bool>* interrupt = nullptr;
  Cluster* cluster = nullptr;
  /// Measure only these. Empty for the default metrics and those that the scenario names.
  std::vector<Metric> metrics;
  EngineChoice engine = EngineChoice::automatic;
};

enum class Ending {
  /// The budget was spent, or the precision reached.
  complete,
  /// The budget ran out before `relative_error` was reached, or it cannot be reached.
  imprecise,
  out_of_time,
  interrupted,
};

/// The customers of one class behind the stationary estimates, warm-up included.
struct CustomerCounts {
  std::uint64_t arrived = 0;
  std::uint64_t served = 0;
  std::uint64_t refused = 0;
  std::uint64_t lost = 0;
  /// Still in the system when their stretch of the run ended.
  std::uint64_t present = 0;
  std::uint64_t pushed_out = 0;
  std::uint64_t abandoned = 0;
};

struct Simulation {
  /// In the order of their quantities.
  std::vector<Estimate> rows;
  std::uint64_t arrivals = 0;
  double seconds = 0;
  /// "regenerative", "steady_state" or "replay", with "+rare_event" if that gave the loss rows.
  std::string estimator;
  Ending ending = Ending::complete;
  /// What a reader should know about the run as a whole.
  std::vector<std::string> notes;
  std::vector<CustomerCounts> counts;
  /// "scalar" or "vector".
  std::string engine = "scalar";
  /// How many were used. The rows do not depend on them.
  unsigned threads = 1;
  std::size_t ranks = 1;
};

Simulation simulate(const Scenario& scenario, const SimulateOptions& options = {});

/// The interval of an estimate that has a value, at another confidence than its scenario's.
Interval interval_at(const Estimate& estimate, double confidence);

enum class EventKind {
  admitted,
  refused,
  switch_started,
  switch_resumed,
  switch_interrupted,
  switch_ended,
  service_started,
  service_resumed,
  service_interrupted,
  served,
  lost,
  idle,
  pushed_out,
  abandoned,
  switch_dropped,
};

std::string_view to_string(EventKind kind);

struct TraceEvent {
  double time = 0;
  EventKind kind = EventKind::idle;
  /// Empty for `idle`.
  std::optional<std::size_t> customer_class;
  /// Numbered from 1 in order of arrival; 0 for switches and `idle`.
  std::uint64_t customer = 0;
  /// The customer's volume on arrival; otherwise the work left in the switch or service.
  double amount = 0;
  /// After the event.
  std::vector<std::int64_t> present;
  double held_volume = 0;
};

/// The first `events` events of a run from an empty start.
std::vector<TraceEvent> trace(const Scenario& scenario, std::size_t events);

}  // namespace switchq
