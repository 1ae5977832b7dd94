// Means and shares, drawn as charts with a line for each class.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/units.hpp"
#include "report/curves.hpp"
#include "report/figures.hpp"
#include "rows.hpp"

namespace switchq::validation {
namespace {

class ClassCharts {
 public:
  ClassCharts(const Scenario& scenario, const std::vector<Compared>& rows, const Key& key)
      : scenario_(scenario), rows_(rows), key_(key) {}

  std::vector<Figure> all() && {
    mean_numbers();
    mean_delays();
    time_shares();
    losses();
    return std::move(figures_);
  }

 private:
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
                .value = {shortened(value_title, 48)},
                .key = key_,
                .blank = "no stationary value"};
    for (const CustomerClass& each : scenario_.classes) chart.names.push_back(each.name);
    return chart;
  }

  void mean_numbers() {
    if (scenario_.classes.size() < 2) return;
    Chart chart = class_chart("mean number in the system");
    chart.series = {by_class(Metric::mean_number)};
    chart.value.scale = scale_for(values_of(chart.series));
    add_figure(figures_, "Mean queue lengths", "Customers in service included.", chart);
  }

  void mean_delays() {
    Chart chart = class_chart(titled("mean time", scenario_.units.time));
    chart.series = {by_class(Metric::mean_wait, "wait"),
                    by_class(Metric::mean_sojourn, "sojourn", styles[1])};
    chart.value.scale = scale_for(values_of(chart.series));
    add_figure(
        figures_, "Mean delays",
        "The wait lasts until service first begins, and the sojourn until the customer leaves.",
        chart);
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
    add_figure(figures_, "Time shares", "Where the server's time goes.", chart);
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
    add_figure(figures_, "Time shares",
               "The time spent serving each class, and switching to it." + top, chart);
  }

  void losses() {
    Chart chart = class_chart("share of arrivals");
    const std::pair<Metric, const char*> causes[] = {
        {Metric::blocking_probability, "refused"},
        {Metric::preemption_loss_probability, "lost when interrupted"},
        {Metric::push_out_probability, "pushed out"},
        {Metric::abandonment_probability, "abandoned"}};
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
    add_figure(figures_, "Loss", "The share of each class's arrivals that is not served.", chart);
  }

  const Scenario& scenario_;
  const std::vector<Compared>& rows_;
  const Key& key_;
  std::vector<Figure> figures_;
};

}  // namespace

std::vector<Figure> class_charts(const Scenario& scenario, const std::vector<Compared>& rows,
                                 const Key& key) {
  return ClassCharts(scenario, rows, key).all();
}

}  // namespace switchq::validation
