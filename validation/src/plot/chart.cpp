#include <algorithm>

#include "plot/lanes.hpp"
#include "plot/plot.hpp"

namespace switchq::validation {
namespace {

constexpr double bar_opacity = 0.45;
constexpr double whole_height = 16;

bool has_bars(const Chart& chart) { return chart.value.scale == Scale::linear; }

std::vector<LegendLine> legend_of(const Chart& chart) {
  LegendLine names;
  for (const Part& part : chart.whole) {
    names.push_back({.label = escaped(part.label), .colour = part.colour, .opacity = bar_opacity});
  }
  for (const Series& series : chart.series) {
    if (series.label.empty() || !chart.whole.empty()) continue;
    names.push_back({shortened(series.label, 48), series.style.colour,
                     has_bars(chart) ? std::nullopt : std::optional(series.style.shape), false,
                     false, has_bars(chart) ? bar_opacity : 0});
  }
  const auto ink = chart.series.size() == 1 ? chart.series.front().style.colour : colour::grey;
  LegendLine key;
  if (has_exact(chart.series)) key.push_back({escaped(chart.key.exact), colour::ink, Shape::bar});
  if (has_simulated(chart.series)) {
    key.push_back({escaped("simulated, " + chart.key.interval), ink, Shape::circle, true});
  }
  if (has_bounds(chart.series, chart.value.scale)) {
    key.push_back({escaped("upper bound"), ink, Shape::left_wedge});
  }
  if (has_unreliable(chart.series, chart.value.scale)) {
    key.push_back({escaped("unreliable"), ink, Shape::query});
  }
  return {key, names};
}

/// One series' share of each lane.
struct Strip {
  const Lanes& lanes;
  double offset = 0;
  double half_height = 0;

  [[nodiscard]] double middle(double lane) const {
    return lanes.middle(static_cast<std::size_t>(lane)) + offset;
  }
};

void draw_bars(Canvas& canvas, const Axis& axis, const Strip& strip, const Series& series) {
  std::vector<Point> tips;
  for (const Sample& each : series.simulated) tips.push_back({each.x, each.y});
  for (const auto [lane, value] : tips.empty() ? series.exact : tips) {
    const double y = strip.middle(lane);
    canvas.fill(
        {axis.position(0), y - strip.half_height, axis.position(value), y + strip.half_height},
        series.style.colour, bar_opacity);
  }
}

void draw_values(Canvas& canvas, const Axis& axis, Scale scale, const Strip& strip,
                 const Series& series) {
  for (const Sample& sample : series.simulated) {
    const auto& [lane, value, interval, reliable] = sample;
    const double y = strip.middle(lane);
    canvas.line({{axis.position(interval.low), y}, {axis.position(interval.high), y}},
                {series.style.colour, 1.5});
    if (axis.shows(value)) canvas.marker({axis.position(value), y}, sample.marker(series.style));
    if (sample.is_only_bound(scale)) {
      canvas.marker({axis.position(interval.high), y}, {series.style.colour, Shape::left_wedge});
    }
  }
  const double reach = std::max(strip.half_height, 5.0);
  for (const auto [lane, value] : series.exact) {
    const double x = axis.position(value);
    canvas.line({{x, strip.middle(lane) - reach}, {x, strip.middle(lane) + reach}},
                {colour::ink, 1.2});
  }
}

void draw_whole(Canvas& canvas, const Box& frame, const std::vector<Part>& parts) {
  const Box whole{frame.left, frame.top - 1.5 * whole_height, frame.right,
                  frame.top - whole_height / 2};
  Box piece{whole.left, whole.top, whole.left, whole.bottom};
  for (const Part& part : parts) {
    piece.left = piece.right;
    piece.right += part.share * (whole.right - whole.left);
    canvas.fill(piece, part.colour, bar_opacity);
  }
  canvas.text({whole.left - 6, whole.top + whole_height / 2}, escaped("all"), Anchor::end);
  canvas.text({whole.left + 3, whole.top + whole_height / 2}, escaped("0"), Anchor::start);
  canvas.text({whole.right - 3, whole.top + whole_height / 2}, escaped("100%"), Anchor::end);
}

void label_blank_lanes(Canvas& canvas, const Lanes& lanes, const Chart& chart) {
  for (std::size_t lane = 0; lane < chart.names.size(); ++lane) {
    const auto is_in_lane = [x = static_cast<double>(lane)](const Series& series) {
      return std::ranges::count(series.exact, x, &Point::x) +
                 std::ranges::count(series.simulated, x, &Sample::x) >
             0;
    };
    if (std::ranges::any_of(chart.series, is_in_lane)) continue;
    canvas.text({lanes.box().left + 16, lanes.middle(lane)}, italic(chart.blank), Anchor::start,
                colour::grey);
  }
}

}  // namespace

std::string to_svg(const Chart& chart, std::string_view title) {
  std::vector<double> values = values_of(chart.series);
  if (has_bars(chart)) values.push_back(0);
  Axis axis(chart.value, values, 6);

  const auto strips = static_cast<double>(chart.series.size());
  const double tightest = std::max(14.0, 9 * strips + 3);
  const double lane_height = std::clamp(232 / static_cast<double>(chart.names.size()), tightest,
                                        std::max(tightest, 26 + 14 * strips));
  const double strip_height = 0.72 * lane_height / strips;

  Canvas canvas;
  const Lanes lanes(canvas, axis, chart.names_title, chart.names, lane_height, legend_of(chart),
                    chart.whole.empty() ? 0 : 1.5 * whole_height);
  if (!chart.whole.empty()) draw_whole(canvas, lanes.box(), chart.whole);
  label_blank_lanes(canvas, lanes, chart);
  Canvas inside;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const Strip strip{lanes, strip_height * (static_cast<double>(i) - (strips - 1) / 2),
                      std::min(strip_height / 2, 10.0)};
    if (has_bars(chart)) draw_bars(inside, axis, strip, chart.series[i]);
    draw_values(inside, axis, chart.value.scale, strip, chart.series[i]);
  }
  canvas.add_clipped(inside, lanes.box());
  return canvas.svg(lanes.height(), title);
}

}  // namespace switchq::validation
