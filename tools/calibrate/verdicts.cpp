#include <atomic>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>

#include "studies.hpp"
#include "systems.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

Scenario reference(const std::string& name) {
  Scenario scenario = read_scenario(SWITCHQ_SOURCE_DIR "/scenarios/reference/" + name + ".yaml");
  scenario.expected.clear();
  return scenario;
}

}  // namespace

bool false_alarms(const Size& size) {
  std::vector<Scenario> scenarios = {scenario_of(light_load), scenario_of(heavy_load),
                                     scenario_of(overloaded_finite)};
  for (const char* name :
       {"mishkoy-table-1", "mishkoy-table-2", "scheme-bounded-times", "brandwajn-finite-source",
        "tikhonenko-mmn", "tikhonenko-sharing", "volume-priority-repeat-loss"}) {
    scenarios.push_back(reference(name));
  }
  const std::size_t each = size.trials(1000, 30) / scenarios.size();
  std::atomic<int> agreed = 0;
  std::atomic<int> disagreed = 0;
  for (Scenario& scenario : scenarios) {
    scenario.run.arrivals = size.quick ? 300'000 : 2'000'000;
    const Solution solution = solve(scenario);
    for_each_trial(each, [&](std::size_t trial) {
      const Validation found = compare(scenario, simulate_trial(scenario, trial), solution);
      agreed += found.verdict == Verdict::agree ? 1 : 0;
      if (found.verdict != Verdict::disagree) return;
      ++disagreed;
      fmt::print("{}, seed {}: {}\n", scenario.name, trial + 1, found.reason);
    });
  }
  const std::size_t runs = each * scenarios.size();
  fmt::print("False alarms: {} of {} runs of {} correct scenarios disagreed, and {} agreed\n",
             disagreed.load(), runs, scenarios.size(), agreed.load());
  return disagreed <= std::max(1.0, 0.005 * static_cast<double>(runs)) && agreed > 0;
}

bool power(const Size& size) {
  const std::size_t trials = size.trials(40, 2);

  const auto system = [](double error) {
    return ScenarioFile::open(SWITCHQ_SOURCE_DIR "/scenarios/reference/scheme-resume-resume.yaml")
        .with({{"expected", "[]"}, {"classes.2.service.rate", fmt::format("{}", 4 * (1 + error))}})
        .scenario();
  };
  const Scenario scenario = system(0);
  std::vector<Simulation> runs(trials);
  for_each_trial(trials, [&](std::size_t trial) { runs[trial] = simulate_trial(scenario, trial); });

  fmt::print(
      "Power at the default budget, {} seeds\n\n| Error in the service rate of class 2 | "
      "Runs that disagree |\n|---|---|\n",
      trials);
  std::size_t noticed = 0;
  for (const double error : {0.001, 0.002, 0.003, 0.004, 0.005, 0.01, 0.02}) {
    if (size.quick && error < 0.01) continue;
    const Solution solution = solve(system(error));
    noticed = 0;
    for (const Simulation& run : runs) {
      noticed += compare(scenario, run, solution).verdict == Verdict::disagree ? 1 : 0;
    }
    fmt::print("| {:.1f}% | {} |\n", 100 * error, noticed);
  }
  return noticed == trials;
}

}  // namespace switchq::calibrate
