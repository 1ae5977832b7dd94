// How far the two approximations are from the truth, on systems with random volumes.
#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <switchq/scenario_file.hpp>
#include <switchq/simulate.hpp>
#include <switchq/solve.hpp>

#include "studies.hpp"

namespace switchq::calibrate {
namespace {

struct VolumeSystem {
  const char* name;
  const char* scenario;
};

constexpr VolumeSystem volume_systems[] = {
    {"two exponential classes, unit volumes", R"(
classes: [{arrival_rate: 0.3, service: Exp(1), volume: 1}, {arrival_rate: 0.4, service: Exp(1), volume: 1}]
volume_limit: 3)"},
    {"the same, exponential volumes", R"(
classes:
  - {arrival_rate: 0.3, service: Exp(1), volume: Exp(1)}
  - {arrival_rate: 0.4, service: Exp(1), volume: Exp(1)}
volume_limit: 6)"},
    {"unequal services, uniform volumes", R"(
classes:
  - {arrival_rate: 1, service: Exp(4), volume: {dist: uniform, min: 0, max: 2}}
  - {arrival_rate: 0.3, service: Exp(0.5), volume: {dist: uniform, min: 0, max: 2}}
volume_limit: 10)"},
    {"overload, Erlang volumes", R"(
classes:
  - {arrival_rate: 0.6, service: Exp(1), volume: 'Er(2, 2)'}
  - {arrival_rate: 0.8, service: Exp(1), volume: 'Er(2, 2)'}
volume_limit: 8)"},
    {"one class, constant service", R"(
classes: [{arrival_rate: 0.8, service: 1, volume: Exp(1)}]
volume_limit: 8)"},
    {"the same, lognormal volumes", R"(
classes: [{arrival_rate: 0.8, service: 1, volume: {dist: lognormal, mu: -0.5, sigma: 1}}]
volume_limit: 12)"},
    {"the same, small loss", R"(
classes: [{arrival_rate: 0.6, service: 1, volume: Exp(1)}]
volume_limit: 14)"},
    {"one class, lognormal service", R"(
classes: [{arrival_rate: 0.7, service: {dist: lognormal, mu: -0.72, sigma: 1.2}, volume: Exp(1)}]
volume_limit: 10)"},
    {"constant times and switchovers", R"(
classes:
  - {arrival_rate: 0.5, service: 0.4, switchover: 0.1, volume: {dist: uniform, min: 0.2, max: 1}}
  - {arrival_rate: 0.4, service: 1, switchover: 0.1, volume: 'Er(2, 1)'}
volume_limit: 12)"},
    {"three classes, no preemption", R"(
classes:
  - {arrival_rate: 0.4, service: 0.3, switchover: 0.05, volume: 0.5}
  - {arrival_rate: 0.3, service: {dist: uniform, min: 0.4, max: 1.2}, switchover: 0.05, volume: Exp(1)}
  - {arrival_rate: 0.3, service: 'Er(2, 2)', switchover: 0.05, volume: {dist: uniform, min: 1, max: 3}}
preemption: {service: none}
volume_limit: 8)"},
    {"bursty arrivals, constant service", R"(
classes:
  - {arrivals: {process: mmpp, rates: [0.2, 1.8], generator: [[-0.05, 0.05], [0.15, -0.15]]},
     service: 1, volume: Exp(1)}
volume_limit: 15)"},
};

/// The target: what docs/finite-buffers.md tells users to expect, with some room.
constexpr double most_number_error = 0.1;
constexpr double most_blocking_factor = 1.6;

/// Approximation ÷ simulation, over the classes.
struct RatioRange {
  double least = 0;
  double most = 0;
  /// The largest relative half-width of the simulated values.
  double noise = 0;
};

std::optional<RatioRange> ratio_range(const Solution& solution, const std::vector<Estimate>& truth,
                                      Metric metric) {
  std::optional<RatioRange> range;
  for (const Estimate& simulated : truth) {
    if (simulated.quantity.metric != metric || !simulated.quantity.customer_class) continue;
    const auto row = std::ranges::find(solution.rows, simulated.quantity, &Computed::quantity);
    if (row == solution.rows.end() || !row->value || !simulated.value) return std::nullopt;
    const double ratio = *row->value / *simulated.value;
    const double noise = (simulated.interval.high - simulated.interval.low) / 2 / *simulated.value;
    const RatioRange before = range.value_or(RatioRange{ratio, ratio, noise});
    range = {std::min(before.least, ratio), std::max(before.most, ratio),
             std::max(before.noise, noise)};
  }
  return range;
}

std::string range_cell(const std::optional<RatioRange>& range) {
  if (!range) return "-";
  const std::string least = fmt::format("{:.2f}", range->least);
  const std::string most = fmt::format("{:.2f}", range->most);
  return least == most ? least : least + " to " + most;
}

}  // namespace

bool approximations(const Size& size) {
  const std::vector<Metric> metrics = {Metric::mean_number, Metric::blocking_probability};
  fmt::print(
      "Approximation / simulation, over the classes\n\n"
      "| System | Simulated blocking | mean_admission: number | blocking "
      "| tikhonenko_priority: number | blocking |\n|---|---|---|---|---|---|\n");
  bool is_met = true;
  const std::size_t count = size.trials(std::size(volume_systems), 2);
  for (std::size_t i = 0; i < std::min(count, std::size(volume_systems)); ++i) {
    Scenario scenario = ScenarioFile::parse(volume_systems[i].scenario).scenario();
    scenario.run.arrivals = size.quick ? 300'000 : 20'000'000;
    scenario.run.estimator = Estimator::direct;
    SimulateOptions options;
    options.metrics = metrics;
    const std::vector<Estimate> truth = simulate(scenario, options).rows;
    const Solution ours = solve(scenario, {Method::mean_admission, metrics});
    const Solution his = solve(scenario, {Method::tikhonenko_priority, metrics});

    const auto numbers = ratio_range(ours, truth, Metric::mean_number);
    const auto blocking = ratio_range(ours, truth, Metric::blocking_probability);
    const auto overall =
        std::ranges::find(truth, Quantity{Metric::blocking_probability}, &Estimate::quantity);
    if (!numbers || !blocking || overall == truth.end()) return false;
    is_met = is_met && std::max(1 - numbers->least, numbers->most - 1) <= most_number_error &&
             std::max(1 / blocking->least, blocking->most) <= most_blocking_factor;
    fmt::print("| {} | {:.2g} ± {:.1f}% | {} | {} | {} | {} |\n", volume_systems[i].name,
               overall->value.value_or(0), 100 * blocking->noise, range_cell(numbers),
               range_cell(blocking), range_cell(ratio_range(his, truth, Metric::mean_number)),
               range_cell(ratio_range(his, truth, Metric::blocking_probability)));
    std::fflush(stdout);
  }
  return is_met;
}

}  // namespace switchq::calibrate
