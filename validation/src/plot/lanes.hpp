// A frame of named horizontal lanes over one numeric axis, for charts and timelines.
#pragma once

#include <string>
#include <vector>

#include "plot/axis.hpp"
#include "plot/legend.hpp"

namespace switchq::validation {

class Lanes {
 public:
  /// Draws the legend, the names and the axis, which it places. `headroom` is left free above
  /// the frame.
  Lanes(Canvas& canvas, Axis& axis, const Markup& title, const std::vector<std::string>& names,
        double lane_height, const std::vector<LegendLine>& legend, double headroom = 0);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] double middle(std::size_t lane) const;
  /// Of the whole picture.
  [[nodiscard]] double height() const { return box_.bottom + Axis::depth; }

 private:
  Box box_;
  double lane_height_;
};

}  // namespace switchq::validation
