#include "scores.hpp"

#include <cmath>
#include <mutex>

#include "internal/facts.hpp"
#include "internal/metrics.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

Score score_of(const Estimate& row, const Computed& exact) {
  Score one{.rows = 1};
  if (!row.value) return one;
  const double truth = exact.value.value_or(0);
  const bool covers = row.interval.low <= truth + exact.error_estimate &&
                      truth - exact.error_estimate <= row.interval.high;
  one.valued = 1;
  // A constant, such as the transform of a deterministic switch, has rounding but no spread.
  const double error = std::abs(*row.value - truth);
  one.squared_errors = error > 1e-9 * std::abs(truth) ? error * error : 0;
  one.flagged = row.reliable ? 0 : 1;
  (row.reliable ? one.unflagged_covering : one.flagged_covering) = covers ? 1 : 0;
  if (!row.note.empty()) return one;
  one.plain = 1;
  one.plain_covering = covers ? 1 : 0;
  one.plain_half_widths = (row.interval.high - row.interval.low) / 2;
  return one;
}

}  // namespace

Score& Score::operator+=(const Score& other) {
  for (const auto sum : {&Score::rows, &Score::valued, &Score::squared_errors, &Score::flagged,
                         &Score::flagged_covering, &Score::unflagged_covering, &Score::plain,
                         &Score::plain_covering, &Score::plain_half_widths}) {
    this->*sum += other.*sum;
  }
  return *this;
}

Scores score(const Scenario& scenario, std::size_t trials, const std::vector<Metric>& metrics) {
  const Solution solution = solve(scenario, {.metrics = metrics});
  std::map<Quantity, Computed> exact;
  // The simulator need not measure what no solver gives.
  std::vector<Metric> solved;
  for (const Computed& row : solution.rows) {
    if (!row.value) continue;
    exact.emplace(row.quantity, row);
    solved.push_back(row.quantity.metric);
  }
  Scores scores;
  if (solved.empty()) return scores;
  std::mutex mutex;
  for_each_trial(trials, [&](std::size_t trial) {
    const Simulation run = simulate_trial(scenario, trial, solved);
    const std::scoped_lock lock(mutex);
    for (const Estimate& row : run.rows) {
      const auto known = exact.find(row.quantity);
      if (known == exact.end() || scenarios::is_certain(row)) continue;
      scores[row.quantity] += score_of(row, known->second);
    }
  });
  return scores;
}

std::map<Metric, Score> by_metric(const Scores& scores) {
  std::map<Metric, Score> sums;
  for (const auto& [quantity, found] : scores) sums[quantity.metric] += found;
  return sums;
}

std::vector<Metric> every_metric(const Scenario& scenario) {
  const Measure measure = resolve(scenario).measure;
  std::vector<Metric> metrics = scenarios::all_metrics();
  std::erase_if(metrics,
                [&](Metric metric) { return !scenarios::missing_points(metric, measure).empty(); });
  return metrics;
}

double allowance(std::size_t trials) {
  constexpr double rounding = 1e-12;
  return trials >= 1000 ? 0.02 + rounding
                        : 3.5 * std::sqrt(0.95 * 0.05 / static_cast<double>(trials));
}

Scenario with_budget(const std::string& yaml, double arrivals) {
  Scenario scenario = scenario_of(yaml);
  scenario.run.arrivals = static_cast<std::uint64_t>(arrivals);
  scenario.run.estimator = Estimator::direct;
  return scenario;
}

}  // namespace switchq::calibrate
