// What each metric is, and which ones a run gives. Not installed.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

enum class Subject { system, one_class, either };

/// What a metric's `at` is, and so which part of `Measure` it comes from.
enum class Argument {
  none,
  lst_point,
  time,
  quantile,
  number,
  pgf_point,
  joint_number,
  transient_time,
  volume,
  number_and_volume,
  transient_pgf_point,
  transient_joint_number,
};

/// `probability` is anything between 0 and 1, a transform too. The others are 0 or more.
enum class Dimension { probability, number, time, squared_time, rate, volume };

/// When a metric's rows are given without being asked for by name.
enum class Given { by_default, for_system_by_default, on_request };

struct MetricTraits {
  std::string_view name;
  Subject subject;
  Argument argument;
  Dimension dimension;
  Given given;
};

MetricTraits traits_of(Metric metric);

/// The values that the metric can take.
Interval range_of(Metric metric);

/// In the order of `Metric`.
const std::vector<Metric>& all_metrics();

/// A search's conditions, in whichever of its two forms it states them.
std::vector<Condition> conditions_of(const Search& search);

/// The rows that a run of a resolved scenario is to give.
class WantedRows {
 public:
  /// Just the metrics `asked` for. If there are none: the default metrics, and those that
  /// `expected`, the study or `run.target` names.
  WantedRows(const Scenario& scenario, const std::vector<Metric>& asked);

  /// Whether any row of the metric is wanted.
  [[nodiscard]] bool has(Metric metric) const;
  [[nodiscard]] bool has(const Quantity& quantity) const;
  /// Whether the caller or the scenario named it, rather than leaving it to the default.
  [[nodiscard]] bool is_named(Metric metric) const;
  /// Those with any wanted row, in order.
  [[nodiscard]] std::vector<Metric> metrics() const;

 private:
  enum class Reason : unsigned char { none, by_default, named };
  std::vector<Reason> reasons_;
};

/// The points of `volume_cdf`: `measure.volumes` if set, and otherwise a few on the system's scale.
std::vector<double> volume_points(const Scenario& scenario);

}  // namespace switchq::scenarios
