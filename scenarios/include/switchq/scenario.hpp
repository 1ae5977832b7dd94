// A queueing system and what to measure in it, as plain values. docs/model.md gives the meaning.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <switchq/arrivals.hpp>
#include <switchq/distribution.hpp>
#include <switchq/results.hpp>

namespace switchq {

/// Bad input. The message says where, what, and how to mend it.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Measured service times, each with its customer's volume. All pairs are equally likely.
struct Pairs {
  /// Of equal length. Shared, because scenarios are copied and samples can be large.
  std::shared_ptr<const std::vector<double>> services;
  std::shared_ptr<const std::vector<double>> volumes;
  /// Where they came from. Empty for lists.
  std::string file;
  std::string service_column;
  std::string volume_column;
};

struct CustomerClass {
  /// "1", "2", ... if left empty.
  std::string name;
  /// Entry n holds with n of this class present, the last one onwards. Empty unless Poisson.
  std::vector<double> arrival_rate;
  Distribution service;
  /// The service time is `service` + this × the customer's volume.
  double service_per_volume = 0;
  /// Work per unit time with 1, 2, ... of this class present, the last one onwards.
  std::vector<double> service_speed = {1};
  Distribution switchover;
  /// Replaces `switchover` when the server last faced the class of that name.
  std::map<std::string, Distribution> switchover_from;
  Distribution volume;
  /// Most of this class in the system, service included.
  std::optional<std::int64_t> capacity;
  /// Instead of `arrival_rate`.
  Arrivals arrivals;
  /// The number of customers in each arrival; one if not set.
  std::optional<Distribution> batch;
  /// Instead of `service` and `volume`, which `resolve` then sets to the two marginal laws.
  std::optional<Pairs> pairs;
  /// Most volume that this class may hold.
  std::optional<double> volume_limit;
  /// A customer is admitted only if all volume held, plus its own, is at most this.
  std::optional<double> volume_threshold;
  /// A customer leaves if its service has not begun within this time.
  std::optional<Distribution> patience;
};

enum class SwitchRule { resume, repeat };
enum class ServiceRule { resume, repeat, repeat_identical, loss, none };
enum class Discipline { priority, processor_sharing, fifo };
enum class IdleRule { reset, stay, switch_to };

std::string_view to_string(SwitchRule rule);
std::string_view to_string(ServiceRule rule);
std::string_view to_string(Discipline discipline);
std::string_view to_string(IdleRule rule);

/// What becomes of an interrupted switch and of an interrupted service.
struct Preemption {
  SwitchRule switchover = SwitchRule::resume;
  ServiceRule service = ServiceRule::resume;
};

/// Which class the server faces while the system is empty.
struct Idle {
  IdleRule rule = IdleRule::reset;
  /// The name of a class, under `IdleRule::switch_to`.
  std::string switch_to;
};

/// Labels for axes and tables. They change no number.
struct Units {
  std::string time;
  std::string volume;
};

/// Where functions are evaluated. `resolve` gives every list that is not set its default; an
/// empty list asks for no such rows.
struct Measure {
  using Points = std::optional<std::vector<double>>;
  using JointPoints = std::optional<std::vector<std::vector<double>>>;

  Points lst_points;
  Points times;
  Points quantiles;
  int numbers_up_to = 10;
  JointPoints pgf_points;
  /// The states for `joint_pmf`: a count for each class.
  JointPoints joint_numbers;
  /// The transient joint metrics pair each of these with each of `pgf_points` or `joint_numbers`.
  Points transient_times;
  /// `number_volume_cdf` pairs each of these with each number up to `numbers_up_to`. If not set,
  /// the points are chosen when a metric needs them.
  Points volumes;
};

enum class Estimator { automatic, direct, rare_event };

/// "auto" for `Estimator::automatic`.
std::string_view to_string(Estimator estimator);

/// How long to simulate. With none of `arrivals`, `busy_periods` and `relative_error`, `resolve`
/// sets 1e7 arrivals. Beside `relative_error`, either of the other two is a ceiling.
struct RunSettings {
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> arrivals;
  std::optional<std::uint64_t> busy_periods;
  /// Half-width ÷ estimate that every row of the `target` metrics must reach.
  std::optional<double> relative_error;
  std::vector<Metric> target;
  std::optional<double> max_seconds;
  double confidence = 0.95;
  Estimator estimator = Estimator::automatic;
};

/// A published value to check.
struct Expected {
  Quantity quantity;
  double value = 0;
  double tolerance = 0;
  /// The value is held to be wrong, and the check is that it is refuted.
  bool misprint = false;
};

/// Every combination of the listed values.
struct Sweep {
  struct Axis {
    std::string path;
    /// Each as YAML text, such as "0.4" or "{dist: erlang, k: 2, mean: 1}".
    std::vector<std::string> values;
  };
  std::vector<Axis> vary;
  /// Empty for the default.
  std::vector<Metric> metrics;
};

/// Bounds on a quantity; at least one is set.
struct Condition {
  Quantity quantity;
  std::optional<double> at_most;
  std::optional<double> at_least;
};

enum class Goal { smallest, largest };

std::string_view to_string(Goal goal);

/// The smallest or largest value of `find` in `between` at which `quantity` is at most `at_most`.
struct Search {
  std::string find;
  Interval between;
  Quantity quantity;
  double at_most = 0;
  Goal goal = Goal::smallest;
  /// More paths, which take the same value as `find`.
  std::vector<std::string> together_with;
  /// If there are any, all of them must hold, and `quantity` and `at_most` are not read.
  std::vector<Condition> conditions;
};

/// The value of `Scenario::servers` that gives every customer a server at once.
inline constexpr std::int64_t unlimited_servers = std::numeric_limits<std::int64_t>::max();

struct Scenario {
  std::string name;
  /// Highest priority first.
  std::vector<CustomerClass> classes;
  Preemption preemption;
  std::optional<double> volume_limit;
  /// Most customers in the system, service included.
  std::optional<std::int64_t> capacity;
  std::int64_t servers = 1;
  Discipline discipline = Discipline::priority;
  Measure measure;
  RunSettings run;
  std::vector<Expected> expected;
  std::variant<std::monostate, Sweep, Search> study;
  /// Whether a customer that does not fit may displace waiting customers of lower classes.
  bool push_out = false;
  Idle idle;
  std::optional<MarkedArrivals> marked_arrivals;
  Units units;
  /// The log that the arrivals were fitted to, if any. Results then say what their intervals omit.
  std::string fitted_to;
};

/// A customer fits if held volume + its own ≤ volume_limit × (1 + volume_slack), so that rounding
/// does not keep the tenth volume of 0.1 out of a limit of 1.
inline constexpr double volume_slack = 1e-12;

/// Checks a scenario and fills in every default; resolving twice changes nothing. Every function
/// that takes a scenario resolves it first. Throws `InputError`.
Scenario resolve(Scenario scenario);

/// The release, such as "0.1.0".
std::string_view version();

}  // namespace switchq
