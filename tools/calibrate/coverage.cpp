#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scores.hpp"
#include "studies.hpp"
#include "systems.hpp"
#include "trials.hpp"

namespace switchq::calibrate {

namespace {

using MetricsOf = std::vector<Metric> (*)(const Scenario&);

/// Prints a table with a column for each of the scenarios that `size` includes.
bool covers(std::vector<Scenario> scenarios, MetricsOf metrics_of, const Size& size,
            std::string_view title) {
  // With fewer seeds, misses are too few for the normal approximation that `allowance` makes.
  const std::size_t trials = size.trials(1000, 200);
  std::erase_if(scenarios, [&](const Scenario& scenario) { return !size.includes(scenario.name); });

  if (scenarios.empty()) return true;

  std::map<Metric, std::vector<std::string>> cells;
  std::string header = "| Metric |";
  std::string rule = "|---|";
  bool passed = true;
  for (std::size_t column = 0; column < scenarios.size(); ++column) {
    const Scenario& scenario = scenarios[column];
    header += fmt::format(" {} ({:.0e}) |", scenario.name,
                          static_cast<double>(scenario.run.arrivals.value_or(0)));
    rule += "---|";
    for (const auto& [metric, found] : by_metric(score(scenario, trials, metrics_of(scenario)))) {
      cells[metric].resize(scenarios.size());
      const bool judged = found.plain >= static_cast<double>(trials) / 2;
      const bool met = !judged || std::abs(found.coverage() - 0.95) <= allowance(trials);
      cells[metric][column] =
          judged ? fmt::format("{0}{1:.1f}{0}", met ? "" : "**", 100 * found.coverage()) : "warns";
      passed &= met;
    }
  }
  fmt::print("{} in %, {} seeds\n\n{}\n{}\n", title, trials, header, rule);
  for (const auto& [metric, row] : cells) {
    fmt::print("| `{}` | {} |\n", to_string(metric), fmt::join(row, " | "));
  }
  return passed;
}

std::vector<Metric> metrics_of_lanes(const Scenario& scenario) {
  std::vector<Metric> metrics = every_metric(scenario);
  std::erase(metrics, Metric::class_period_with_switch_lst);
  return metrics;
}

/// With the budget and the measuring points that let the vector engine take it.
Scenario for_lanes(const std::string& system, double arrivals) {
  Scenario scenario = with_budget(system, arrivals);
  scenario.name += ", lanes";
  scenario.measure.pgf_points = std::nullopt;
  scenario.measure.transient_times = scenario.measure.volumes = std::vector<double>{};
  return scenario;
}

}  // namespace

bool coverage(const Size& size) {
  const double shrink = size.quick ? 0.25 : 1;
  std::vector<Scenario> scenarios = {
      with_budget(light_load, 2e5 * shrink),    with_budget(light_load_finite, 2e5 * shrink),
      with_budget(with_policies, 1e5 * shrink), with_budget(bursty, 1e5 * shrink),
      with_budget(two_renewals, 2e5 * shrink),  with_budget(overloaded_finite, 3e5 * shrink)};
  std::vector<Scenario> in_lanes = {for_lanes(light_load_finite, 3e5)};
  if (!size.quick) {
    scenarios.push_back(with_budget(many_servers, 3e5));
    scenarios.push_back(with_budget(heavy_load, 1e6));
    in_lanes.push_back(for_lanes(light_load, 3e5));
    in_lanes.push_back(for_lanes(heavy_load, 4e6));
  }
  const auto is_included = [&](const Scenario& scenario) { return size.includes(scenario.name); };
  bool passed =
      std::ranges::any_of(scenarios, is_included) || std::ranges::any_of(in_lanes, is_included);
  passed &= covers(scenarios, every_metric, size, "Coverage");
  passed &= covers(in_lanes, metrics_of_lanes, size, "\nCoverage on the vector engine");
  for (const Scenario& scenario : in_lanes) {
    if (!is_included(scenario)) continue;
    const std::string engine = simulate_trial(scenario, 0, metrics_of_lanes(scenario)).engine;
    if (engine != "vector") fmt::print("{} ran on the {} engine\n", scenario.name, engine);
    passed &= engine == "vector";
  }
  return passed;
}

bool small_budgets(const Size& size) {
  const std::size_t trials = size.trials(1000, 60);
  fmt::print(
      "Small budgets, {} seeds\n\n| System | Arrivals | Rows with a warning | "
      "Most misses without a warning |\n|---|---|---|---|\n",
      trials);
  bool passed = true;
  for (const std::string& system : {light_load, heavy_load, overloaded_finite}) {
    for (const double arrivals : {1e3, 1e4, 1e5}) {
      if (arrivals > (size.quick ? 1e4 : 1e5)) continue;
      const Scenario scenario = with_budget(system, arrivals);
      if (!size.includes(scenario.name)) continue;
      Score all;
      std::pair<double, Metric> worst{};
      for (const auto& [metric, found] : by_metric(score(scenario, trials))) {
        all += found;
        worst = std::max(worst, {found.silent_misses(), metric});
      }
      fmt::print("| {} | {:.0e} | {:.0f}% | {:.1f}% (`{}`) |\n", scenario.name, arrivals,
                 100 * all.warned(), 100 * worst.first, to_string(worst.second));
      passed &= worst.first <= 0.05 + allowance(trials);
    }
  }
  return passed;
}

bool stopping(const Size& size) {
  const std::size_t trials = size.trials(1000, 20);
  struct Case {
    const std::string& system;
    Metric target;
    double relative_error;
  };
  fmt::print(
      "Runs to a precision, {} seeds\n\n| System | Target | Relative error | Coverage |\n"
      "|---|---|---|---|\n",
      trials);
  bool passed = true;
  for (const Case& c : {Case{light_load_finite, Metric::loss_probability, 0.025},
                        Case{heavy_load, Metric::mean_sojourn, 0.07}}) {
    Scenario scenario = scenario_of(c.system);
    if (!size.includes(scenario.name)) continue;
    scenario.run = {.relative_error = c.relative_error, .target = {c.target}};
    const double covered = by_metric(score(scenario, trials, {c.target}))[c.target].coverage();
    fmt::print("| {} | `{}` | {} | {:.1f}% |\n", scenario.name, to_string(c.target),
               c.relative_error, 100 * covered);
    passed &= std::abs(covered - 0.95) <= allowance(trials);
  }
  return passed;
}

}  // namespace switchq::calibrate
