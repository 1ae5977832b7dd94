// A scale from values to positions, with round ticks.
#pragma once

#include <vector>

#include "plot/canvas.hpp"

namespace switchq::validation {

enum class Scale { linear, logarithmic };

struct AxisSpec {
  Markup title;
  Scale scale = Scale::linear;
  /// Values to show besides the data, such as 0 and 1.
  std::vector<double> include;
  /// A logarithmic axis stops here, whatever lies below.
  double floor = 0;
};

/// Logarithmic if the values are positive and spread widely.
Scale scale_for(const std::vector<double>& values);

class Axis {
 public:
  struct Tick {
    double value = 0;
    /// Empty for a minor tick.
    Markup label;
  };

  /// Covers those of `values` that its scale can show, with at most about `most_ticks` labels.
  Axis(const AxisSpec& spec, std::vector<double> values, int most_ticks);

  /// The positions of the low and the high end.
  void place(double low_end, double high_end);
  [[nodiscard]] double position(double value) const;
  [[nodiscard]] bool shows(double value) const { return value >= low_ && value <= high_; }
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }
  [[nodiscard]] double label_width() const;

  /// Grid lines across `box`, and ticks and title below it or at its left.
  void draw_horizontal(Canvas& canvas, const Box& box, bool labelled = true) const;
  void draw_vertical(Canvas& canvas, const Box& box) const;

  /// The height that `draw_horizontal` takes below the box, and the width of a vertical title.
  static constexpr double depth = 42;
  static constexpr double title_width = 28;

 private:
  void fit_linear(double least, double most, int most_ticks);
  void fit_logarithmic(double least, double most, int most_ticks);

  Markup title_;
  Scale scale_;
  double low_ = 0;
  double high_ = 1;
  double low_end_ = 0;
  double high_end_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace switchq::validation
