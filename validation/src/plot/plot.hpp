// Simulated and exact values as SVG plots: over a numeric axis, or by name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <switchq/results.hpp>

#include "plot/axis.hpp"

namespace switchq::validation {

struct Sample {
  double x = 0;
  double y = 0;
  Interval interval;
  bool reliable = true;

  /// On a logarithmic axis, an estimate of 0 leaves only its upper bound to show.
  [[nodiscard]] bool is_only_bound(Scale scale) const {
    return scale == Scale::logarithmic && y <= 0 && interval.high > 0;
  }

  [[nodiscard]] Style marker(const Style& series) const {
    return {series.colour, reliable ? series.shape : Shape::query};
  }
};

/// Both lists are in ascending order of x, and either may be empty.
struct Series {
  std::string label;
  Style style = styles[0];
  std::vector<Point> exact;
  std::vector<Sample> simulated;
};

/// What the legend calls exact values and intervals.
struct Key {
  std::string exact;
  std::string interval;
};

/// A marked value on an axis.
struct Guide {
  double value = 0;
  std::string label;
  std::optional<Interval> range;
};

struct Plot {
  AxisSpec x;
  AxisSpec y;
  std::vector<Series> series;
  Key key;
  /// Intervals as a band rather than as error bars.
  bool band = false;
  /// The curves have a meaning only at their points, which get dots.
  bool whole_numbers = false;
  /// A panel of simulated − exact for the first series, if it has both.
  bool residuals = false;
  std::vector<Guide> levels;
  std::optional<Guide> answer;
};

std::string to_svg(const Plot& plot, std::string_view title);

/// A share of a whole.
struct Part {
  std::string label;
  std::string_view colour;
  double share = 0;
};

/// A line for each name, with bars on a linear axis and dots on a logarithmic one. The x of a
/// series' point is the index of its name.
struct Chart {
  Markup names_title;
  std::vector<std::string> names;
  AxisSpec value;
  std::vector<Series> series;
  Key key;
  /// Written in a line that has no values.
  std::string blank;
  /// If not empty, a divided bar above the chart, whose labels stand for those of the series.
  std::vector<Part> whole;
};

std::string to_svg(const Chart& chart, std::string_view title);

/// The exact and simulated values of all series, and the interval ends that belong on an axis.
std::vector<double> values_of(const std::vector<Series>& series);

bool has_exact(const std::vector<Series>& series);
bool has_simulated(const std::vector<Series>& series);
bool has_bounds(const std::vector<Series>& series, Scale scale);
/// Leaves aside the estimates that are drawn as bounds.
bool has_unreliable(const std::vector<Series>& series, Scale scale);

}  // namespace switchq::validation
