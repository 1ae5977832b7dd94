#include <fmt/format.h>

#include "commands.hpp"
#include "files.hpp"

namespace switchq::cli {
namespace {

/// One point of the scenario's study, which is enough to show a misspelt path.
std::vector<Override> trial_point(const Scenario& scenario) {
  std::vector<Override> values;
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    for (const Sweep::Axis& axis : sweep->vary) values.push_back({axis.path, axis.values.front()});
  } else if (const auto* search = std::get_if<Search>(&scenario.study)) {
    values.push_back({search->find, fmt::format("{}", search->between.high)});
  }
  return values;
}

}  // namespace

Status run_check(const Job& job) {
  const ScenarioFile file = open_scenario(job, job.options.files.front());
  const Scenario scenario = file.scenario();
  if (const auto values = trial_point(scenario); !values.empty()) {
    static_cast<void>(file.with(values).scenario());
  }
  job.console.print(describe(scenario, job.options.format));
  return Status::done;
}

}  // namespace switchq::cli
