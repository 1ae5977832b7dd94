// The key above a plot.
#pragma once

#include <optional>
#include <vector>

#include "plot/canvas.hpp"

namespace switchq::validation {

/// A label beside any of a patch, a line and a marker.
struct LegendEntry {
  Markup label;
  std::string_view colour;
  std::optional<Shape> shape;
  bool line = false;
  bool dashed = false;
  /// Of the patch; 0 for none.
  double opacity = 0;
};

using LegendLine = std::vector<LegendEntry>;

/// Draws the lines from the top of the canvas, wrapping long ones, and returns the height taken.
double draw_legend(Canvas& canvas, const std::vector<LegendLine>& lines, double left);

}  // namespace switchq::validation
