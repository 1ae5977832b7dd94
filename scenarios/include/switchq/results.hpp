// What can be asked about a system, and the rows that answer it.
#pragma once

#include <compare>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace switchq {

/// Rows are listed in this order. docs/results.md defines each metric.
enum class Metric {
  busy_period_lst,
  service_cycle_lst,
  switch_cycle_lst,
  class_period_lst,
  busy_period_mean,
  busy_period_variance,
  busy_period_cdf,
  traffic,
  idle_probability,
  switching_probability,
  serving_probability,
  mean_number,
  mean_sojourn,
  throughput,
  mean_volume,
  blocking_probability,
  preemption_loss_probability,
  loss_probability,
  number_pmf,
  sojourn_cdf,
  sojourn_quantile,
  joint_pgf,
  joint_pmf,
  transient_idle_probability,
  transient_switching_probability,
  transient_serving_probability,
  transient_mean_number,
  mean_wait,
  wait_probability,
  wait_cdf,
  wait_quantile,
  sojourn_variance,
  push_out_probability,
  abandonment_probability,
  volume_loss_probability,
  volume_cdf,
  number_volume_cdf,
  service_cycle_mean,
  switch_cycle_mean,
  class_period_mean,
  service_cycle_cdf,
  switch_cycle_cdf,
  class_period_cdf,
  class_period_with_switch_lst,
  transient_joint_pgf,
  transient_joint_pmf,
};

std::string_view to_string(Metric metric);
std::optional<Metric> metric_named(std::string_view name);

/// A metric's argument: none, a number (s, t, n, a volume or a level), or a list of numbers.
using At = std::variant<std::monostate, double, std::vector<double>>;

/// One number that can be estimated or computed.
struct Quantity {
  Metric metric = Metric::idle_probability;
  /// Index into `Scenario::classes`; empty for the whole system.
  std::optional<std::size_t> customer_class;
  At at;

  std::partial_ordering operator<=>(const Quantity&) const = default;
};

/// Whether a class's number in the system settles to a stationary distribution.
enum class Stability { unknown, stable, unstable };

enum class Method {
  automatic,
  transform,
  markov,
  product_form,
  brandwajn,
  tikhonenko_priority,
  matrix_transform,
  mean_admission
};

/// The name on the command line and in results; "auto" for `Method::automatic`.
std::string_view to_string(Method method);
std::optional<Method> method_named(std::string_view name);

/// An analytic value.
struct Computed {
  Quantity quantity;
  /// Empty if infinite, undefined or left out; `note` then says why.
  std::optional<double> value;
  /// Absolute numerical error of `value`.
  double error_estimate = 0;
  Method method = Method::automatic;
  std::string note;
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// What is known about an estimate's error besides its standard error: enough to give its
/// interval at any confidence.
struct ErrorShape {
  double degrees_of_freedom = 0;
  /// Of the estimator's distribution. The interval reaches further on the long-tailed side.
  double skewness = 0;
  /// How far one more event would move the estimate. It keeps an interval open when none was seen.
  double unseen_event = 0;
  /// A bound on the systematic error: rounding, binning and truncation.
  double bias_bound = 0;
  /// The values that the quantity can take at all.
  Interval range;
};

/// A simulated value.
struct Estimate {
  Quantity quantity;
  /// Empty if infinite, undefined or never observed; `note` then says why.
  std::optional<double> value;
  double std_error = 0;
  /// At the scenario's confidence.
  Interval interval;
  /// False if the interval may cover less often than it claims; `note` then says why.
  bool reliable = true;
  std::string note;
  ErrorShape shape;
};

}  // namespace switchq
