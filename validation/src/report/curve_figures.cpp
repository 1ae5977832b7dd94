// Transforms and distributions, drawn as curves.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/units.hpp"
#include "report/figures.hpp"

namespace switchq::validation {
namespace {

/// Fewer exact points than this, joined by lines, would pass for a curve that they do not follow.
constexpr std::size_t fewest_curve_points = 8;
/// An exact probability with a larger error would draw the inverter's ripple, not the function.
constexpr double largest_drawn_error = 0.02;

constexpr double least_drawn_share = 1e-6;

bool is_empty(const Series& series) { return series.exact.empty() && series.simulated.empty(); }

/// A logarithmic axis has no place for an interval that reaches 0.
void keep_resolved(Series& series) {
  std::erase_if(series.exact, [](const Point& point) { return point.y < least_drawn_share / 100; });
  std::erase_if(series.simulated, [](const Sample& sample) {
    return sample.interval.low < sample.y / 10 || sample.y < least_drawn_share;
  });
}

/// The row of 1 − the probability, less an exact value that its error would swamp.
Compared complement_of(Compared row) {
  if (row.estimate && row.estimate->value) {
    const auto [low, high] = row.estimate->interval;
    row.estimate->value = 1 - *row.estimate->value;
    row.estimate->interval = {1 - high, 1 - low};
  }
  if (row.exact && row.exact->value) {
    row.exact->value = 1 - *row.exact->value;
    if (row.exact->error_estimate > *row.exact->value / 10) row.exact.reset();
  }
  return row;
}

/// Whether a probability is drawn as it is, or as its complement.
enum class Side { function, tail };

class CurveFigures {
 public:
  CurveFigures(const Scenario& scenario, const std::vector<Compared>& rows, const Key& key)
      : scenario_(scenario), rows_(rows), key_(key) {}

  std::vector<Figure> all() && {
    busy_period_transform();
    busy_period_distribution();
    level_transforms();
    sojourn_distributions();
    delay_tail(Metric::sojourn_cdf, "sojourn", "Sojourn tail",
               "The share of admitted customers that stay longer than t.");
    delay_tail(Metric::wait_cdf, "wait", "Waiting-time tail",
               "The share of admitted customers whose service has not begun by t.");
    queue_lengths();
    return std::move(figures_);
  }

 private:
  [[nodiscard]] Series curve(Metric metric, std::optional<std::size_t> k,
                             Side side = Side::function) const {
    Series series;
    for (const Compared& row : rows_) {
      if (row.quantity.metric != metric || row.quantity.customer_class != k) continue;
      const double at = std::get<double>(row.quantity.at);
      if (at <= 0 && metric != Metric::number_pmf) continue;
      Compared drawn = side == Side::tail ? complement_of(row) : row;
      if (drawn.exact && drawn.exact->error_estimate > largest_drawn_error) drawn.exact.reset();
      add_point(series, at, drawn);
    }
    if (series.exact.size() < fewest_curve_points) series.exact.clear();
    if (side == Side::tail || metric == Metric::number_pmf) keep_resolved(series);
    return series;
  }

  /// A curve for each of a few classes among those that have one.
  [[nodiscard]] std::vector<Series> class_curves(Metric metric, std::string& caption,
                                                 Side side = Side::function) const {
    std::vector<Series> available;
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      Series series = curve(metric, k, side);
      if (scenario_.classes.size() > 1) series.label = class_in_words(scenario_.classes[k].name);
      if (!is_empty(series)) available.push_back(std::move(series));
    }
    std::vector<Series> drawn;
    for (const std::size_t i : classes_to_draw(available.size())) {
      available[i].style = styles[drawn.size()];
      drawn.push_back(available[i]);
    }
    caption += classes_shown(drawn.size(), scenario_.classes.size());
    return drawn;
  }

  /// A function with values in [0, 1] over a logarithmic axis.
  [[nodiscard]] Plot unit_plot(Markup x, Markup y, std::vector<Series> series) const {
    return {.x = {std::move(x), Scale::logarithmic},
            .y = {.title = std::move(y), .include = {0, 1}},
            .series = std::move(series),
            .key = key_,
            .band = true};
  }

  void add_with_residuals(const std::string& title, std::string caption, Plot plot) {
    plot.residuals = has_exact(plot.series) && has_simulated(plot.series);
    if (plot.residuals) caption += fmt::format(" Below: simulated minus {}.", key_.exact);
    add_figure(figures_, title, caption, std::move(plot));
  }

  [[nodiscard]] Markup s_title() const {
    const std::string& unit = scenario_.units.time;
    return italic("s") + shortened(titled("", "per " + (unit.empty() ? "unit time" : unit)), 36);
  }
  [[nodiscard]] Markup t_title() const {
    return escaped("time ") + italic("t") + shortened(titled("", scenario_.units.time), 36);
  }
  static Markup cdf_title(const std::string& of) {
    return escaped("P(" + of + " ≤ ") + italic("t") + escaped(")");
  }
  static Markup lst_title(const Markup& index) {
    return escaped("transform ") + italic("π") + index + escaped("(") + italic("s") + escaped(")");
  }

  void busy_period_transform() {
    add_with_residuals("Busy-period transform",
                       "The Laplace–Stieltjes transform of the system's busy period.",
                       unit_plot(s_title(), lst_title({}), {curve(Metric::busy_period_lst, {})}));
  }

  void busy_period_distribution() {
    add_with_residuals(
        "Busy-period distribution", "The chance that a busy period is over within a given time.",
        unit_plot(t_title(), cdf_title("period"), {curve(Metric::busy_period_cdf, {})}));
  }

  void level_transforms() {
    if (scenario_.classes.size() < 2) return;
    std::string caption = "Level k is class k together with those above it.";
    Plot plot = unit_plot(s_title(), lst_title(subscript("k")),
                          class_curves(Metric::busy_period_lst, caption));
    add_figure(figures_, "Busy-period transforms by level", caption, std::move(plot));
  }

  void sojourn_distributions() {
    std::string caption = "The time from admission to leaving.";
    Plot plot =
        unit_plot(t_title(), cdf_title("sojourn"), class_curves(Metric::sojourn_cdf, caption));
    add_figure(figures_, "Sojourn distribution", caption, std::move(plot));
  }

  void delay_tail(Metric metric, const std::string& delay, const std::string& title,
                  std::string caption) {
    Plot plot{.x = {t_title(), Scale::logarithmic},
              .y = {.title = escaped("P(" + delay + " > ") + italic("t") + escaped(")"),
                    .scale = Scale::logarithmic,
                    .include = {1},
                    .floor = least_drawn_share},
              .series = class_curves(metric, caption, Side::tail),
              .key = key_,
              .band = true};
    if (has_simulated(plot.series)) caption += " Estimates are drawn where enough were seen.";
    add_figure(figures_, title, caption, std::move(plot));
  }

  void queue_lengths() {
    std::string caption = "The share of time with n of a class in the system.";
    Plot plot{.x = {escaped("number in the system, ") + italic("n")},
              .y = {escaped("P(number = ") + italic("n") + escaped(")"),
                    Scale::logarithmic,
                    {},
                    least_drawn_share},
              .series = class_curves(Metric::number_pmf, caption),
              .key = key_,
              .band = true,
              .whole_numbers = true};
    if (has_simulated(plot.series))
      caption += " Estimates are drawn where n was seen often enough.";
    add_figure(figures_, "Queue lengths", caption, std::move(plot));
  }

  const Scenario& scenario_;
  const std::vector<Compared>& rows_;
  const Key& key_;
  std::vector<Figure> figures_;
};

}  // namespace

std::vector<Figure> curve_figures(const Scenario& scenario, const std::vector<Compared>& rows,
                                  const Key& key) {
  return CurveFigures(scenario, rows, key).all();
}

}  // namespace switchq::validation
