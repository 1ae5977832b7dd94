#include "plot/lanes.hpp"

#include <algorithm>
#include <cmath>

namespace switchq::validation {
namespace {

constexpr double inset = 4;
constexpr std::size_t longest_name = 20;

}  // namespace

Lanes::Lanes(Canvas& canvas, Axis& axis, const Markup& title, const std::vector<std::string>& names,
             double lane_height, const std::vector<LegendLine>& legend, double headroom)
    : lane_height_(lane_height) {
  double widest = 2 * font_size;
  for (const std::string& name : names) {
    widest = std::max(widest, width_of(shortened(name, longest_name)));
  }
  box_.left = Axis::title_width + std::ceil(widest);
  box_.right = canvas_width - 8;
  box_.top = draw_legend(canvas, legend, box_.left) + headroom;
  box_.bottom = box_.top + 2 * inset + lane_height * static_cast<double>(names.size());

  axis.place(box_.left, box_.right);
  axis.draw_horizontal(canvas, box_);
  canvas.outline(box_, {colour::ink, 0.8});
  canvas.upright_text({10, (box_.top + box_.bottom) / 2}, title);
  for (std::size_t lane = 0; lane < names.size(); ++lane) {
    canvas.text({box_.left - 6, middle(lane)}, shortened(names[lane], longest_name), Anchor::end);
  }
}

double Lanes::middle(std::size_t lane) const {
  return box_.top + inset + lane_height_ * (static_cast<double>(lane) + 0.5);
}

}  // namespace switchq::validation
