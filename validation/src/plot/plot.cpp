#include "plot/plot.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "plot/legend.hpp"

namespace switchq::validation {
namespace {

constexpr double band_opacity = 0.2;
constexpr std::size_t most_markers = 21;

/// A frame with its two axes.
struct Panel {
  Box box;
  const Axis& x;
  const Axis& y;

  [[nodiscard]] Point at(double x_value, double y_value) const {
    return {x.position(x_value), y.position(y_value)};
  }
};

void draw_band(Canvas& canvas, const Panel& panel, const Series& series) {
  std::vector<Point> outline;
  for (const Sample& each : series.simulated)
    outline.push_back(panel.at(each.x, each.interval.low));
  std::ranges::reverse(outline);
  for (const Sample& each : series.simulated) {
    outline.push_back(panel.at(each.x, each.interval.high));
  }
  canvas.area(outline, series.style.colour, band_opacity);
}

void draw_error_bars(Canvas& canvas, const Panel& panel, const Series& series) {
  const Pen pen{series.style.colour, 1};
  for (const Sample& each : series.simulated) {
    const Point low = panel.at(each.x, each.interval.low);
    const Point high = panel.at(each.x, each.interval.high);
    if (low.y - high.y < 4 || (each.y <= 0 && !panel.y.shows(0))) continue;
    canvas.line({low, high}, pen);
    for (const auto [x, y] : {low, high}) canvas.line({{x - 2.5, y}, {x + 2.5, y}}, pen);
  }
}

void draw_line(Canvas& canvas, const Panel& panel, const Series& series) {
  std::vector<Point> line;
  line.reserve(series.exact.size());
  for (const auto [x, y] : series.exact) line.push_back(panel.at(x, y));
  if (line.size() == 1) line = {{line[0].x - 7, line[0].y}, {line[0].x + 7, line[0].y}};
  canvas.line(line, {series.style.colour, 1.5});
  if (!series.exact.empty()) return;
  for (const Sample& each : series.simulated) {
    if (panel.y.shows(each.y)) line.push_back(panel.at(each.x, each.y));
  }
  canvas.line(line, {series.style.colour, 0.7, true});
}

/// One of the first `count` samples; an unreliable one, if there is any to warn of.
const Sample& sample_to_mark(std::span<const Sample> samples, std::size_t count) {
  const auto near = samples.first(std::min(count, samples.size()));
  const auto unreliable = std::ranges::find(near, false, &Sample::reliable);
  return unreliable == near.end() ? near.front() : *unreliable;
}

void draw_markers(Canvas& canvas, const Panel& panel, const Plot& plot, const Series& series) {
  // Error bars each need their marker; along a band, some are enough.
  const std::size_t stride = plot.band ? 1 + series.simulated.size() / (most_markers + 1) : 1;
  if (plot.whole_numbers && series.simulated.empty()) {
    for (const auto [x, y] : series.exact) {
      if (panel.y.shows(y)) canvas.dot(panel.at(x, y), series.style.colour);
    }
  }
  for (std::size_t i = 0; i < series.simulated.size(); i += stride) {
    const Sample& each = sample_to_mark(std::span(series.simulated).subspan(i), stride);
    const bool bound = !plot.band && each.is_only_bound(plot.y.scale);
    const double y = bound ? each.interval.high : each.y;
    if (!panel.y.shows(y)) continue;
    canvas.marker(panel.at(each.x, y),
                  bound ? Style{series.style.colour, Shape::wedge} : each.marker(series.style));
  }
}

void draw_panel(Canvas& canvas, const Panel& panel, const Plot& plot,
                const std::vector<Series>& all_series) {
  panel.y.draw_vertical(canvas, panel.box);
  Canvas inside;
  for (const Series& series : all_series) {
    (plot.band ? draw_band : draw_error_bars)(inside, panel, series);
  }
  for (const Series& series : all_series) draw_line(inside, panel, series);
  canvas.add_clipped(inside, panel.box);
  for (const Series& series : all_series) draw_markers(canvas, panel, plot, series);
  canvas.outline(panel.box, {colour::ink, 0.8});
}

void draw_guides(Canvas& canvas, const Panel& panel, const Plot& plot) {
  const Box& box = panel.box;
  for (const Guide& level : plot.levels) {
    const double y = panel.y.position(level.value);
    canvas.line({{box.left, y}, {box.right, y}}, {colour::ink, 1, true});
  }
  if (!plot.answer) return;
  if (const auto& range = plot.answer->range) {
    const auto inside = [&](double value) {
      return std::clamp(panel.x.position(value), box.left, box.right);
    };
    canvas.fill({inside(range->low), box.top, inside(range->high), box.bottom}, colour::vermilion,
                band_opacity);
  }
  const double x = panel.x.position(plot.answer->value);
  canvas.line({{x, box.top}, {x, box.bottom}}, {colour::vermilion, 1.5});
}

/// Simulated − exact, against an exact value of 0.
Series residuals_of(const Series& series) {
  Series residuals{.style = series.style};
  for (const Sample& each : series.simulated) {
    const auto exact = std::ranges::find(series.exact, each.x, &Point::x);
    if (exact == series.exact.end()) continue;
    residuals.exact.push_back({each.x, 0});
    residuals.simulated.push_back({each.x,
                                   each.y - exact->y,
                                   {each.interval.low - exact->y, each.interval.high - exact->y},
                                   each.reliable});
  }
  return residuals;
}

std::vector<LegendLine> legend_of(const Plot& plot) {
  LegendLine names;
  for (const Series& series : plot.series) {
    if (series.label.empty()) continue;
    names.push_back({shortened(series.label, 48), series.style.colour,
                     series.simulated.empty() ? std::nullopt : std::optional(series.style.shape),
                     true, series.exact.empty()});
  }
  const auto ink = plot.series.size() == 1 ? plot.series.front().style.colour : colour::grey;
  LegendLine key;
  if (has_exact(plot.series)) key.push_back({escaped(plot.key.exact), ink, {}, true});
  if (has_simulated(plot.series)) {
    key.push_back(
        {escaped(plot.band ? "simulated" : "simulated, " + plot.key.interval), ink, Shape::circle});
    if (plot.band) key.push_back({escaped(plot.key.interval), ink, {}, false, false, band_opacity});
  }
  const auto is_unsolved = [](const Series& series) { return series.exact.empty(); };
  if (has_exact(plot.series) && std::ranges::any_of(plot.series, is_unsolved)) {
    key.push_back({escaped("not solved"), ink, {}, true, true});
  }
  if (!plot.band && has_bounds(plot.series, plot.y.scale))
    key.push_back({escaped("upper bound"), ink, Shape::wedge});
  if (has_unreliable(plot.series, plot.y.scale))
    key.push_back({escaped("unreliable"), ink, Shape::query});
  LegendLine guides;
  for (const Guide& level : plot.levels) {
    guides.push_back({escaped(level.label), colour::ink, {}, true, true});
  }
  if (plot.answer) {
    guides.push_back({shortened(plot.answer->label, 48),
                      colour::vermilion,
                      {},
                      true,
                      false,
                      plot.answer->range ? band_opacity : 0});
  }
  return {key, names, guides};
}

Axis horizontal_axis(const Plot& plot) {
  std::vector<double> values;
  for (const Series& series : plot.series) {
    for (const Point& each : series.exact) values.push_back(each.x);
    for (const Sample& each : series.simulated) values.push_back(each.x);
  }
  if (plot.answer) values.push_back(plot.answer->value);
  return {plot.x, values, 7};
}

template <class Predicate>
bool any_sample(const std::vector<Series>& series, Predicate holds) {
  return std::ranges::any_of(
      series, [&](const Series& each) { return std::ranges::any_of(each.simulated, holds); });
}

Axis residual_axis(const Series& residuals) {
  double reach = 0;
  for (const double value : values_of({residuals})) reach = std::max(reach, std::abs(value));
  return {{.title = escaped("residual")}, {-1.1 * reach, 1.1 * reach}, 5};
}

}  // namespace

std::vector<double> values_of(const std::vector<Series>& series) {
  std::vector<double> values;
  for (const Series& each : series) {
    for (const Point& point : each.exact) values.push_back(point.y);
    for (const auto& [x, y, interval, reliable] : each.simulated) {
      values.push_back(y);
      // An end far from its estimate would squeeze all else, so its bar runs off the plot.
      if (y <= 0 || interval.low > y / 10 || interval.low < 0) values.push_back(interval.low);
      if (y <= 0 || interval.low < 0 || interval.high < 10 * y) values.push_back(interval.high);
    }
  }
  return values;
}

bool has_exact(const std::vector<Series>& series) {
  return std::ranges::any_of(series, [](const Series& each) { return !each.exact.empty(); });
}

bool has_simulated(const std::vector<Series>& series) {
  return std::ranges::any_of(series, [](const Series& each) { return !each.simulated.empty(); });
}

bool has_bounds(const std::vector<Series>& series, Scale scale) {
  return any_sample(series, [&](const Sample& sample) { return sample.is_only_bound(scale); });
}

bool has_unreliable(const std::vector<Series>& series, Scale scale) {
  return any_sample(series, [&](const Sample& sample) {
    return !sample.reliable && !sample.is_only_bound(scale);
  });
}

std::string to_svg(const Plot& plot, std::string_view title) {
  const Series residuals = plot.residuals ? residuals_of(plot.series.at(0)) : Series{};
  const bool two_panels = residuals.simulated.size() > 1;
  std::vector<double> values = values_of(plot.series);
  for (const Guide& level : plot.levels) values.push_back(level.value);
  Axis x = horizontal_axis(plot);
  Axis y = Axis(plot.y, values, 7);
  Axis y_below = residual_axis(residuals);

  Canvas canvas;
  const double left =
      Axis::title_width + std::max(y.label_width(), two_panels ? y_below.label_width() : 0);
  const double top = draw_legend(canvas, legend_of(plot), left);
  const Box upper{left, top, canvas_width - 8, top + (two_panels ? 160 : 240)};
  const Box lower{left, upper.bottom + 10, upper.right, upper.bottom + 110};
  x.place(upper.left, upper.right);
  y.place(upper.bottom, upper.top);
  y_below.place(lower.bottom, lower.top);

  x.draw_horizontal(canvas, upper, !two_panels);
  draw_guides(canvas, {upper, x, y}, plot);
  draw_panel(canvas, {upper, x, y}, plot, plot.series);
  if (two_panels) {
    x.draw_horizontal(canvas, lower);
    draw_panel(canvas, {lower, x, y_below}, plot, {residuals});
  }
  return canvas.svg((two_panels ? lower : upper).bottom + Axis::depth, title);
}

}  // namespace switchq::validation
