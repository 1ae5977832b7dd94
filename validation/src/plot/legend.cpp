#include "plot/legend.hpp"

#include <algorithm>

namespace switchq::validation {
namespace {

constexpr double line_height = 17;
constexpr double sample_width = 18;
constexpr double entry_gap = 12;

double width_of(const LegendEntry& entry) { return sample_width + 5 + width_of(entry.label); }

void draw_entry(Canvas& canvas, const LegendEntry& entry, Point at) {
  const double end = at.x + sample_width;
  if (entry.opacity > 0) canvas.fill({at.x, at.y - 5, end, at.y + 5}, entry.colour, entry.opacity);
  if (entry.line) canvas.line({at, {end, at.y}}, {entry.colour, 1.5, entry.dashed});
  if (entry.shape) canvas.marker({at.x + sample_width / 2, at.y}, {entry.colour, *entry.shape});
  canvas.text({end + 5, at.y}, entry.label, Anchor::start);
}

}  // namespace

double draw_legend(Canvas& canvas, const std::vector<LegendLine>& lines, double left) {
  // The legend starts level with the frame if that saves no line.
  for (const LegendLine& line : lines) {
    double width = -entry_gap;
    for (const LegendEntry& entry : line) width += width_of(entry) + entry_gap;
    left = std::max(4.0, std::min(left, canvas_width - width - 1));
  }
  double y = -line_height / 2 + 2;
  for (const LegendLine& line : lines) {
    double x = canvas_width;
    for (const LegendEntry& entry : line) {
      if (x + width_of(entry) > canvas_width) {
        x = left;
        y += line_height;
      }
      draw_entry(canvas, entry, {x, y});
      x += width_of(entry) + entry_gap;
    }
  }
  return y + line_height / 2 + 6;
}

}  // namespace switchq::validation
