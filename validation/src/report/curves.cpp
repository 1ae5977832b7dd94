#include "report/curves.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <future>

#include "internal/metrics.hpp"

namespace switchq::validation {
namespace {

using namespace std::chrono_literals;

constexpr int grid_points = 49;
constexpr std::uint64_t most_arrivals = 2'000'000;
constexpr double most_simulated_seconds = 10;
constexpr auto most_time_per_metric = 3s;
constexpr int most_numbers = 100;

std::vector<Metric> curve_metrics(const Scenario& scenario) {
  std::vector<Metric> metrics = {Metric::busy_period_lst, Metric::busy_period_cdf,
                                 Metric::sojourn_cdf, Metric::number_pmf};
  const bool anyone_waits = scenarios::WantedRows(scenario, {}).has(Metric::mean_wait);
  if (anyone_waits) metrics.push_back(Metric::wait_cdf);
  return metrics;
}

double largest(const std::vector<Compared>& rows, Metric metric) {
  double most = 0;
  for (const Compared& row : rows) {
    if (row.quantity.metric == metric) most = std::max(most, any_value(row).value_or(0));
  }
  return most;
}

std::vector<double> geometric_grid(double from, double to) {
  std::vector<double> grid;
  grid.reserve(grid_points);
  for (int i = 0; i < grid_points; ++i) {
    grid.push_back(from * std::pow(to / from, i / (grid_points - 1.0)));
  }
  return grid;
}

/// The system alone, with nothing to check or to stop at.
Scenario measured_at(Scenario scenario, const Measure& measure) {
  scenario.measure = measure;
  scenario.expected.clear();
  scenario.study = {};
  scenario.run = {.seed = scenario.run.seed, .confidence = scenario.run.confidence};
  return resolve(std::move(scenario));
}

/// From well below a lone customer's stay to well beyond the longest usual busy period or sojourn.
Measure dense_measure(const Scenario& scenario, const std::vector<Compared>& results) {
  const std::vector<double> usual = *measured_at(scenario, {}).measure.times;
  const double shortest = usual.front() / 30;
  const double longest = std::clamp(2 * largest(results, Metric::sojourn_quantile),
                                    5 * usual.back(), 1000 * usual.back());
  const double numbers = 2.5 * largest(results, Metric::mean_number);
  Measure measure{.lst_points = geometric_grid(0.2 / longest, 1 / shortest),
                  .times = geometric_grid(shortest, longest),
                  .numbers_up_to = static_cast<int>(std::clamp<double>(numbers, 10, most_numbers))};
  measure.quantiles.emplace();
  measure.joint_numbers.emplace();
  return measure;
}

bool is_set(const std::atomic<bool>* flag) { return flag != nullptr && *flag; }

std::vector<Computed> solve_briefly(const Scenario& scenario, Metric metric,
                                    const ReportOptions& options) {
  std::atomic<bool> stop = false;
  auto solution = std::async(std::launch::async, [&] {
    return solve(scenario, {options.method, {metric}, &stop});
  });
  const auto deadline = std::chrono::steady_clock::now() + most_time_per_metric;
  while (solution.wait_for(20ms) != std::future_status::ready) {
    if (is_set(options.interrupt) || std::chrono::steady_clock::now() > deadline) stop = true;
  }
  return solution.get().rows;
}

Simulation simulate_briefly(Scenario scenario, std::uint64_t arrivals,
                            const ReportOptions& options) {
  scenario.run.arrivals = std::min(arrivals, most_arrivals);
  scenario.run.max_seconds = most_simulated_seconds;
  scenario.run.estimator = Estimator::direct;
  return simulate(scenario, {.threads = options.threads,
                             .stability = stability(scenario),
                             .point = 1,
                             .interrupt = options.interrupt,
                             .metrics = curve_metrics(scenario)});
}

/// Puts the metric's rows of `dense` in place of those in `rows`, if they have more values.
template <class Row>
void prefer_denser(std::vector<Row>& rows, const std::vector<Row>& dense, Metric metric) {
  const auto is_of_metric = [&](const Row& row) { return row.quantity.metric == metric; };
  const auto has_value = [&](const Row& row) { return is_of_metric(row) && row.value; };
  if (std::ranges::count_if(dense, has_value) <= std::ranges::count_if(rows, has_value)) return;
  std::erase_if(rows, is_of_metric);
  std::ranges::copy_if(dense, std::back_inserter(rows), is_of_metric);
}

Curves denser_curves(const CurveSources& sources, const std::vector<Compared>& results,
                     const ReportOptions& options) {
  std::vector<Estimate> estimates;
  std::vector<Computed> exact;
  for (const Compared& row : results) {
    if (row.estimate) estimates.push_back(*row.estimate);
    if (row.exact) exact.push_back(*row.exact);
  }
  const Scenario& system = sources.simulated ? *sources.simulated : *sources.solved;
  const Measure grid = dense_measure(system, results);
  const std::vector<Metric> metrics = curve_metrics(system);

  Curves curves;
  if (sources.simulated != nullptr && sources.arrivals > 0 && !is_set(options.interrupt)) {
    const Simulation dense =
        simulate_briefly(measured_at(*sources.simulated, grid), sources.arrivals, options);
    for (const Metric metric : metrics) prefer_denser(estimates, dense.rows, metric);
    curves.arrivals = dense.arrivals;
  }
  for (const Metric metric : metrics) {
    if (sources.solved == nullptr || is_set(options.interrupt)) break;
    prefer_denser(exact, solve_briefly(measured_at(*sources.solved, grid), metric, options),
                  metric);
  }
  curves.rows = compare(estimates, exact);
  return curves;
}

}  // namespace

std::optional<double> any_value(const Compared& row) {
  if (row.estimate && row.estimate->value) return row.estimate->value;
  return row.exact ? row.exact->value : std::nullopt;
}

Curves curves_for(const CurveSources& sources, const std::vector<Compared>& results,
                  const ReportOptions& options) {
  if (sources.simulated == nullptr && sources.solved == nullptr) return {results};
  try {
    return denser_curves(sources, results, options);
  } catch (const InputError&) {
    // The grid is beyond the limits on measuring points, which is no fault of the user's.
    return {results};
  }
}

}  // namespace switchq::validation
