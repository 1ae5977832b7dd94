#include <cmath>
#include <map>
#include <mutex>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>

#include "studies.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

std::vector<Scenario> rare_systems() {
  std::vector<Scenario> systems;
  for (const char* name : {"rare-single", "rare-priority", "general-rare", "arrivals-rare"}) {
    systems.push_back(
        ScenarioFile::open(fmt::format(SWITCHQ_SOURCE_DIR "/scenarios/reference/{}.yaml", name))
            .scenario());
  }
  for (const char* yaml : {
           R"({name: load 0.9, classes: [{arrival_rate: 0.9, service: Exp(1)}], capacity: 110})",
           R"({name: lowest class seldom arrives, volume_limit: 36,
               classes: [{arrival_rate: 0.5, service: Exp(1), volume: 1},
                         {arrival_rate: 0.001, service: Exp(0.5), volume: 4}]})",
           R"({name: hyperexponential service, capacity: 80,
               classes: [{arrival_rate: 0.5, service: {dist: hyperexponential,
                          probabilities: [0.9, 0.1], rates: [1.8, 0.2]}}]})",
           R"({name: service by volume, volume_limit: 20,
               classes: [{arrival_rate: 0.15, service: 0.2, service_per_volume: 0.5,
                          volume: {dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}}]})",
           R"({name: preemptive loss, capacity: 20, preemption: {service: loss, switchover: repeat},
               classes: [{arrival_rate: 0.2, service: 0.6, switchover: Exp(8)},
                         {arrival_rate: 0.3, service: Exp(1.5), switchover: 0.2}]})",
           R"({name: limits of their own, preemption: {service: none},
               classes: [{arrival_rate: 0.1, service: 1, capacity: 8},
                         {arrival_rate: 0.3, service: Exp(1), capacity: 22}]})",
           R"({name: 40 servers, servers: 40, capacity: 46,
               classes: [{arrival_rate: 18, service: Exp(1)}]})",
           R"({name: above an overloaded class,
               classes: [{arrival_rate: 0.3, service: Exp(1), capacity: 18},
                         {arrival_rate: 2, service: Exp(1), capacity: 30}]})",
           R"({name: push-out, push_out: true, capacity: 36,
               classes: [{arrival_rate: 0.4, service: Exp(1)},
                         {arrival_rate: 0.1, service: Exp(1)}]})",
           R"({name: threshold, volume_limit: 40,
               classes: [{arrival_rate: 0.2, service: Exp(1), volume: 1},
                         {arrival_rate: 0.3, service: Exp(1), volume: 2, volume_threshold: 28}]})",
           R"({name: patience, capacity: 24,
               classes: [{arrival_rate: 0.9, service: Exp(1), patience: Exp(0.125)}]})",
           R"({name: renewal, capacity: 26,
               classes: [{arrivals: {process: renewal, gap: {dist: erlang, k: 3, mean: 2}},
                          service: Exp(1)}]})",
           R"({name: batches, capacity: 70,
               classes: [{arrival_rate: 0.2, service: Exp(1),
                          batch: {dist: discrete, values: [1, 4], probabilities: [0.7, 0.3]}}]})",
           R"({name: marked, capacity: 45, classes: [{service: Exp(1.5)}, {service: Exp(1)}],
               marked_arrivals: {d0: [[-0.4, 0.1], [0.5, -1.5]],
                                 d1: {"1": [[0.1, 0], [0, 0.6]], "2": [[0.2, 0], [0.1, 0.3]]}}})",
       }) {
    systems.push_back(scenario_of(yaml));
  }
  return systems;
}

/// Sums over the trials, for one loss of one class.
struct RareScore {
  double exact = 0;
  /// With an interval that holds the exact value, is as narrow as was asked and has no warning.
  double covering = 0;
  double ratio_to_exact = 0;
};

/// Prints a line for each loss of a class that is rare.
bool covers_rare_losses(const Scenario& scenario, std::size_t trials, double least_coverage) {
  constexpr double rare_below = 1e-6;
  std::map<Quantity, RareScore> scores;
  for (const Computed& row : solve(scenario, {.metrics = scenario.run.target}).rows) {
    if (row.quantity.customer_class && row.value > 0 && row.value < rare_below) {
      scores[row.quantity].exact = row.value.value_or(1);
    }
  }
  double arrivals = 0;
  std::mutex mutex;
  for_each_trial(trials, [&](std::size_t trial) {
    const Simulation run = simulate_trial(scenario, trial);
    const std::scoped_lock lock(mutex);
    arrivals += static_cast<double>(run.arrivals);
    for (const Estimate& row : run.rows) {
      if (!scores.contains(row.quantity)) continue;
      RareScore& of = scores[row.quantity];
      const bool holds = row.interval.low <= of.exact && of.exact <= row.interval.high;
      if (holds && run.ending == Ending::complete) ++of.covering;
      of.ratio_to_exact += row.value.value_or(0) / of.exact;
    }
  });

  const auto count = static_cast<double>(trials);
  bool passed = !scores.empty();
  for (const auto& [quantity, of] : scores) {
    fmt::print("| {} | `{}` | {} | {:.2e} | {:.1f}% | {:.3f} | {:.1e} |\n", scenario.name,
               to_string(quantity.metric), quantity.customer_class.value_or(0) + 1, of.exact,
               100 * of.covering / count, of.ratio_to_exact / count, arrivals / count);
    std::fflush(stdout);
    passed &= of.covering >= least_coverage * count;
  }
  return passed;
}

}  // namespace

bool rare_coverage(const Size& size) {
  const std::size_t trials = size.trials(200, 3);
  // Fewer trials leave more to chance.
  const double least_coverage =
      trials >= 200 ? 0.9 : 0.95 - 3.5 * std::sqrt(0.95 * 0.05 / static_cast<double>(trials));
  std::vector<Scenario> systems = rare_systems();
  if (size.quick) systems.resize(2);

  fmt::print(
      "Rare losses to ±20%, {} seeds\n\n| System | Metric | Class | Exact | Coverage | Mean ÷ "
      "exact | "
      "Mean arrivals |\n|---|---|---|---|---|---|---|\n",
      trials);
  bool passed = true;
  for (Scenario& scenario : systems) {
    // A short run is the harder test, as its estimate is further from normal.
    scenario.run = {.relative_error = 0.2, .target = {Metric::blocking_probability}};
    if (scenario.push_out) scenario.run.target.push_back(Metric::push_out_probability);
    // These rows would only take time.
    scenario.expected.clear();
    Measure& measure = scenario.measure;
    measure.lst_points = measure.times = measure.quantiles = std::vector<double>{};
    passed &= covers_rare_losses(scenario, trials, least_coverage);
  }
  return passed;
}

}  // namespace switchq::calibrate
