// The report of a fit: the log's rate over time, and its gaps and queue beside those of the models.
#include <switchq/fit.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "fit/comparison.hpp"
#include "fit/traffic.hpp"
#include "output/words.hpp"
#include "report/figures.hpp"
#include "report/section.hpp"

namespace switchq {
namespace fitting {
namespace {

using namespace validation;
using scenarios::Dimension;

constexpr std::array run_labels = {"log", "fitted model", "Poisson"};

AxisSpec axis_for(const std::string& title, const Scenario& scenario, Dimension dimension,
                  Scale scale = Scale::linear) {
  return {escaped(titled(title, unit_of(scenario, dimension))), scale};
}

Plot rate_plot(const Scenario& scenario, const Traffic& traffic) {
  constexpr std::size_t windows = 200;
  const double width = traffic.span / windows;
  Plot plot{axis_for("time", scenario, Dimension::time),
            axis_for("arrival rate", scenario, Dimension::rate),
            {},
            {"counted"}};
  plot.y.include = {0};
  for (const std::size_t i : classes_to_draw(traffic.classes.size())) {
    const auto& [k, times] = traffic.classes[i];
    Series series{class_in_words(scenario.classes[k].name), styles[plot.series.size()]};
    for (const double count : counts_in_windows(times, 0, width, windows)) {
      series.exact.push_back(
          {width * (static_cast<double>(series.exact.size()) + 0.5), count / width});
    }
    plot.series.push_back(std::move(series));
  }
  return plot;
}

std::vector<double> drawn_arrival_times(const Scenario& scenario, std::size_t k) {
  std::vector<double> times;
  for (const TraceEvent& event : trace(scenario, 100'000)) {
    const bool is_arrival = event.kind == EventKind::admitted || event.kind == EventKind::refused;
    if (is_arrival && event.customer_class == k) times.push_back(event.time);
  }
  return times;
}

/// The share of the gaps that exceed a length, down to ten gaps.
std::vector<Point> tail_of_gaps(const std::vector<double>& times) {
  std::vector<double> gaps = gaps_between(times);
  std::sort(gaps.begin(), gaps.end());
  std::vector<Point> tail;
  const auto count = static_cast<double>(gaps.size());
  for (std::size_t longer = gaps.size() * 9 / 10; longer >= 10; longer = longer * 4 / 5) {
    const double gap = gaps[gaps.size() - longer - 1];
    if (gap > 0) tail.push_back({gap, static_cast<double>(longer) / count});
  }
  return tail;
}

Plot gap_plot(const Fit& fit, const ClassTraffic& logged) {
  Plot plot{axis_for("gap g", fit.replay.scenario, Dimension::time, Scale::logarithmic),
            {escaped("share of gaps above g"), Scale::logarithmic},
            {},
            {"counted"}};
  for (const auto& times :
       {logged.times, drawn_arrival_times(fit.fitted.scenario, logged.customer_class),
        drawn_arrival_times(fit.poisson.scenario, logged.customer_class)}) {
    const std::size_t i = plot.series.size();
    plot.series.push_back({run_labels.at(i), styles[i], tail_of_gaps(times)});
  }
  return plot;
}

Plot sojourn_plot(const Fit& fit, std::size_t k) {
  Plot plot{axis_for("sojourn t", fit.replay.scenario, Dimension::time, Scale::logarithmic),
            {escaped("share of sojourns above t"), Scale::logarithmic},
            {},
            {"simulated"}};
  for (const FitRun* run : {&fit.replay, &fit.fitted, &fit.poisson}) {
    Series series{run_labels.at(plot.series.size()), styles[plot.series.size()]};
    for (const Estimate& row : run->rows) {
      const auto* level = std::get_if<double>(&row.quantity.at);
      if (level == nullptr || row.quantity.customer_class != k || !(row.value > 0)) continue;
      series.exact.push_back({row.value.value_or(0), 1 - *level});
    }
    plot.series.push_back(std::move(series));
  }
  return plot;
}

}  // namespace
}  // namespace fitting

std::string html_report(const Fit& fit, const ReportOptions& options) {
  using namespace fitting;
  const Scenario& given = fit.replay.scenario;
  const Traffic traffic = traffic_of(given);
  Section section = section_on(fit.fitted.scenario, options);
  section.heading.outcome = fit.summary;
  section.notes = fit.notes;
  add_figure(section.figures, "Arrival rate in the log",
             "A trend or a daily cycle here is something that the model does not have.",
             rate_plot(given, traffic));
  for (const std::size_t i : classes_to_draw(traffic.classes.size())) {
    const std::size_t k = traffic.classes[i].customer_class;
    const std::string name = class_in_words(given.classes[k].name);
    add_figure(section.figures, "Gaps between arrivals of " + name,
               "The model is chosen by its queue, so its short gaps may differ from the log's.",
               gap_plot(fit, traffic.classes[i]));
    add_figure(section.figures, "Sojourns of " + name,
               "The queue under the replay, and under each model.", sojourn_plot(fit, k));
  }
  section.results.push_back({"Comparison", comparison_table(fit), std::nullopt, true});
  return to_html({.sections = {section}});
}

}  // namespace switchq
