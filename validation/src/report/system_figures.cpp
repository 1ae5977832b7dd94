#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "report/curves.hpp"
#include "report/figures.hpp"
#include "rows.hpp"

namespace switchq::validation {
namespace {

constexpr std::size_t most_curves = 5;
/// Fewer exact points than this, joined by lines, would pass for a curve that they do not follow.
constexpr std::size_t fewest_curve_points = 8;
/// An exact probability with a larger error would draw the inverter's ripple, not the function.
constexpr double largest_drawn_error = 0.02;

constexpr double least_drawn_share = 1e-6;

bool is_empty(const Series& series) { return series.exact.empty() && series.simulated.empty(); }

bool is_all_zero(const Series& series) {
  return std::ranges::all_of(values_of({series}), [](double value) { return value == 0; });
}

class FigureMaker {
 public:
  FigureMaker(const Scenario& scenario, const std::vector<Compared>& rows, const Key& key)
      : scenario_(scenario), rows_(rows), key_(key) {}

  std::vector<Figure> all() && {
    busy_period_transform();
    busy_period_distribution();
    level_transforms();
    sojourn_distributions();
    queue_lengths();
    mean_numbers();
    time_shares();
    losses();
    return std::move(figures_);
  }

 private:
  [[nodiscard]] Series curve(Metric metric, std::optional<std::size_t> k) const {
    Series series;
    for (const Compared& row : rows_) {
      if (row.quantity.metric != metric || row.quantity.customer_class != k) continue;
      const double at = std::get<double>(row.quantity.at);
      if (at <= 0 && metric != Metric::number_pmf) continue;
      add_point(series, at, row);
      if (row.exact && row.exact->value && row.exact->error_estimate > largest_drawn_error) {
        series.exact.pop_back();
      }
    }
    if (series.exact.size() < fewest_curve_points) series.exact.clear();
    return series;
  }

  /// A curve for each of a few classes among those that have one.
  [[nodiscard]] std::vector<Series> class_curves(Metric metric, std::string& caption) const {
    std::vector<Series> available;
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      Series series = curve(metric, k);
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

  [[nodiscard]] Series by_class(Metric metric, std::string label = "",
                                Style style = styles[0]) const {
    Series series{std::move(label), style};
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) add_row(series, k, {metric, k});
    return series;
  }

  void add_row(Series& series, std::size_t lane, const Quantity& quantity) const {
    if (const Compared* row = find_row(rows_, quantity)) {
      add_point(series, static_cast<double>(lane), *row);
    }
  }

  [[nodiscard]] Chart class_chart(std::string_view value_title) const {
    Chart chart{.names_title = escaped("class"),
                .value = {escaped(value_title)},
                .key = key_,
                .blank = "no stationary value"};
    for (const CustomerClass& each : scenario_.classes) chart.names.push_back(each.name);
    return chart;
  }

  /// A function with values in [0, 1] over a logarithmic axis.
  [[nodiscard]] Plot unit_plot(Markup x, Markup y, std::vector<Series> series) const {
    return {.x = {std::move(x), Scale::logarithmic},
            .y = {.title = std::move(y), .include = {0, 1}},
            .series = std::move(series),
            .key = key_,
            .band = true};
  }

  template <class Picture>
  void add(const std::string& title, const std::string& caption, Picture picture) {
    std::erase_if(picture.series, is_all_zero);
    if (!picture.series.empty()) figures_.push_back({title, caption, to_svg(picture, title)});
  }

  void add_with_residuals(const std::string& title, std::string caption, Plot plot) {
    plot.residuals = has_exact(plot.series) && has_simulated(plot.series);
    if (plot.residuals) caption += fmt::format(" Below: simulated minus {}.", key_.exact);
    add(title, caption, std::move(plot));
  }

  static Markup s_title() { return italic("s") + escaped(" (per unit time)"); }
  static Markup t_title() { return escaped("time ") + italic("t"); }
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
    add("Busy-period transforms by level", caption, std::move(plot));
  }

  void sojourn_distributions() {
    std::string caption = "The time from admission to leaving.";
    Plot plot =
        unit_plot(t_title(), cdf_title("sojourn"), class_curves(Metric::sojourn_cdf, caption));
    add("Sojourn distribution", caption, std::move(plot));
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
    // A logarithmic axis has no place for an interval that reaches 0.
    for (Series& series : plot.series) {
      std::erase_if(series.exact,
                    [](const Point& point) { return point.y < least_drawn_share / 100; });
      std::erase_if(series.simulated, [](const Sample& sample) {
        return sample.interval.low < sample.y / 10 || sample.y < least_drawn_share;
      });
    }
    add("Queue lengths", caption, std::move(plot));
  }

  void mean_numbers() {
    if (scenario_.classes.size() < 2) return;
    Chart chart = class_chart("mean number in the system");
    chart.series = {by_class(Metric::mean_number)};
    chart.value.scale = scale_for(values_of(chart.series));
    add("Mean queue lengths", "Customers in service included.", chart);
  }

  /// One server's time by activity; empty if a share is missing.
  [[nodiscard]] std::vector<Part> activities() const {
    const std::pair<Metric, Part> kinds[] = {
        {Metric::serving_probability, {"serving", styles[0].colour}},
        {Metric::switching_probability, {"switching", styles[1].colour}},
        {Metric::idle_probability, {"idle", colour::grey}}};
    std::vector<Part> parts;
    double total = 0;
    for (auto [metric, part] : kinds) {
      for (const Compared& row : rows_) {
        if (row.quantity.metric == metric) part.share += any_value(row).value_or(0);
      }
      total += part.share;
      part.label += fmt::format(" {:.1f}%", 100 * part.share);
      if (part.share > 0) parts.push_back(part);
    }
    const bool complete = scenario_.servers == 1 && std::abs(total - 1) < 1e-3;
    return complete ? parts : std::vector<Part>();
  }

  /// With one class, the lanes can be the activities themselves.
  void time_shares_of_one_class() {
    const std::pair<const char*, Quantity> kinds[] = {
        {"serving", {Metric::serving_probability, 0}},
        {"switching", {Metric::switching_probability, 0}},
        {"idle", {Metric::idle_probability}}};
    Chart chart{.value = {escaped("share of time")},
                .series = {Series{}},
                .key = key_,
                .blank = "no value"};
    for (const auto& [name, quantity] : kinds) {
      add_row(chart.series.front(), chart.names.size(), quantity);
      chart.names.emplace_back(name);
    }
    add("Time shares", "Where the server's time goes.", chart);
  }

  void time_shares() {
    if (scenario_.classes.size() == 1 && scenario_.servers == 1) return time_shares_of_one_class();
    Chart chart =
        class_chart(scenario_.servers == 1 ? "share of time" : "share of all servers' time");
    chart.series = {by_class(Metric::serving_probability, "serving"),
                    by_class(Metric::switching_probability, "switching", styles[1])};
    chart.whole = activities();
    const std::string top =
        chart.whole.empty() ? ""
                            : " The top bar is all of the server's time, on a scale of its own.";
    add("Time shares", "The time spent serving each class, and switching to it." + top, chart);
  }

  void losses() {
    Chart chart = class_chart("share of arrivals");
    const std::pair<Metric, const char*> causes[] = {
        {Metric::blocking_probability, "refused"},
        {Metric::preemption_loss_probability, "lost when interrupted"}};
    for (const auto& [metric, label] : causes) {
      Series& series =
          chart.series.emplace_back(by_class(metric, label, styles[chart.series.size()]));
      if (scenario_.classes.size() > 1) add_row(series, chart.names.size(), {metric});
    }
    if (scenario_.classes.size() > 1) chart.names.emplace_back("(all)");
    std::vector<double> values = values_of(chart.series);
    std::erase(values, 0);
    const bool minute = !values.empty() && std::ranges::min(values) < 1e-3;
    chart.value.scale = minute ? Scale::logarithmic : Scale::linear;
    add("Loss", "The share of each class's arrivals that is not served.", chart);
  }

  const Scenario& scenario_;
  const std::vector<Compared>& rows_;
  const Key& key_;
  std::vector<Figure> figures_;
};

}  // namespace

void add_point(Series& series, double x, const Compared& row) {
  if (row.exact && row.exact->value) series.exact.push_back({x, *row.exact->value});
  if (row.estimate && row.estimate->value) {
    series.simulated.push_back(
        {x, *row.estimate->value, row.estimate->interval, row.estimate->reliable});
  }
}

std::vector<std::size_t> classes_to_draw(std::size_t classes) {
  const std::size_t count = std::min(classes, most_curves);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < count; ++i)
    indices.push_back(i == 0 ? 0 : i * (classes - 1) / (count - 1));
  return indices;
}

std::string classes_shown(std::size_t shown, std::size_t classes) {
  return shown < classes ? fmt::format(" Shown: {} of {} classes.", shown, classes) : "";
}

std::string class_in_words(const std::string& name) {
  return name.find_first_not_of("0123456789") == std::string::npos ? "class " + name : name;
}

std::vector<Figure> system_figures(const Scenario& scenario, const std::vector<Compared>& rows,
                                   const Key& key) {
  return FigureMaker(scenario, rows, key).all();
}

}  // namespace switchq::validation
