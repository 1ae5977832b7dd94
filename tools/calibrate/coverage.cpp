#include <cmath>
#include <map>
#include <mutex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "studies.hpp"
#include "systems.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

/// Over all the rows of one metric, in all trials.
struct Score {
  double rows = 0;
  /// Those that carry no warning.
  double plain = 0;
  double plain_covering = 0;

  [[nodiscard]] double coverage() const { return plain_covering / plain; }
  [[nodiscard]] double silent_misses() const { return (plain - plain_covering) / rows; }
  [[nodiscard]] double warned() const { return 1 - plain / rows; }
};

using Scores = std::map<Metric, Score>;

Scores score(const Scenario& scenario, std::size_t trials) {
  const Solution solution = solve(scenario);
  Scores scores;
  std::mutex mutex;
  for_each_trial(trials, [&](std::size_t trial) {
    const auto rows = compare(simulate_trial(scenario, trial).rows, solution.rows);
    const std::scoped_lock lock(mutex);
    for (const Compared& row : rows) {
      if (!row.exact || !row.exact->value || !row.estimate) continue;
      const Interval& interval = row.estimate->interval;
      const bool is_certain = row.estimate->value && interval.low == interval.high;
      if (is_certain) continue;
      Score& of_metric = scores[row.quantity.metric];
      ++of_metric.rows;
      if (!row.estimate->note.empty()) continue;
      ++of_metric.plain;
      const double exact = *row.exact->value;
      if (interval.low <= exact && exact <= interval.high) ++of_metric.plain_covering;
    }
  });
  return scores;
}

/// Two points at 1000 trials. Fewer trials leave more to chance.
double allowance(std::size_t trials) {
  return trials >= 1000 ? 0.02 : 3.5 * std::sqrt(0.95 * 0.05 / static_cast<double>(trials));
}

Scenario with_budget(const std::string& yaml, double arrivals) {
  Scenario scenario = scenario_of(yaml);
  scenario.run.arrivals = static_cast<std::uint64_t>(arrivals);
  scenario.run.estimator = Estimator::direct;
  return scenario;
}

}  // namespace

bool coverage(const Size& size) {
  const std::size_t trials = size.trials(1000, 100);
  const double shrink = size.quick ? 0.1 : 1;
  std::vector<Scenario> scenarios = {with_budget(light_load, 1e6 * shrink),
                                     with_budget(light_load_finite, 1e6 * shrink),
                                     with_budget(overloaded_finite, 2e6 * shrink)};
  if (!size.quick) scenarios.insert(scenarios.begin() + 2, with_budget(heavy_load, 5e6));

  std::map<Metric, std::vector<std::string>> cells;
  std::string header = "| Metric |";
  std::string rule = "|---|";
  bool passed = true;
  for (std::size_t column = 0; column < scenarios.size(); ++column) {
    const Scenario& scenario = scenarios[column];
    header += fmt::format(" {} ({:.0e}) |", scenario.name,
                          static_cast<double>(scenario.run.arrivals.value_or(0)));
    rule += "---|";
    for (const auto& [metric, found] : score(scenario, trials)) {
      cells[metric].resize(scenarios.size());
      const bool judged = found.plain >= static_cast<double>(trials) / 2;
      const bool met = !judged || std::abs(found.coverage() - 0.95) <= allowance(trials) + 1e-12;
      cells[metric][column] =
          judged ? fmt::format("{0}{1:.1f}{0}", met ? "" : "**", 100 * found.coverage()) : "warns";
      passed &= met;
    }
  }
  fmt::print("Coverage in %, {} seeds\n\n{}\n{}\n", trials, header, rule);
  for (const auto& [metric, row] : cells) {
    fmt::print("| `{}` | {} |\n", to_string(metric), fmt::join(row, " | "));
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
    for (const double arrivals : {1e3, 1e4, 1e5, 1e6}) {
      if (arrivals > (size.quick ? 1e4 : system == heavy_load ? 1e6 : 1e5)) continue;
      const Scenario scenario = with_budget(system, arrivals);
      Score all;
      std::pair<double, Metric> worst{};
      for (const auto& [metric, found] : score(scenario, trials)) {
        all.rows += found.rows;
        all.plain += found.plain;
        worst = std::max(worst, {found.silent_misses(), metric});
      }
      fmt::print("| {} | {:.0e} | {:.0f}% | {:.1f}% (`{}`) |\n", scenario.name, arrivals,
                 100 * all.warned(), 100 * worst.first, to_string(worst.second));
      passed &= worst.first <= 0.05 + allowance(trials) + 1e-12;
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
    scenario.run = {.relative_error = c.relative_error, .target = {c.target}};
    const double covered = score(scenario, trials)[c.target].coverage();
    fmt::print("| {} | `{}` | {} | {:.1f}% |\n", scenario.name, to_string(c.target),
               c.relative_error, 100 * covered);
    passed &= std::abs(covered - 0.95) <= allowance(trials) + 1e-12;
  }
  return passed;
}

}  // namespace switchq::calibrate
