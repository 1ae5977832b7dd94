#include <algorithm>

#include <switchq/simulate.hpp>
#include <switchq/solve.hpp>

#include "commands.hpp"
#include "files.hpp"
#include "interrupt.hpp"
#include "progress.hpp"

namespace switchq::cli {
namespace {

Simulation simulate_with_progress(const Job& job, const Scenario& scenario) {
  Progress progress(job.console);
  return simulate(scenario, {.threads = job.options.threads,
                             .stability = stability(scenario),
                             .progress = [&](double share) { progress.show("simulating", share); },
                             .interrupt = &interrupted(),
                             .cluster = job.cluster});
}

}  // namespace

Status run_simulate(const Job& job) {
  const Options& options = job.options;
  const Scenario scenario = open_scenario(job, options.files.front()).scenario();
  check_outputs(job, scenario);
  job.console.write_file(
      options.trace, [&] { return trace_csv(scenario, trace(scenario, options.trace_events)); });

  Simulation simulation = simulate_with_progress(job, scenario);
  std::erase_if(simulation.rows, [&](const Estimate& row) {
    return !options.metrics.empty() &&
           std::ranges::count(options.metrics, row.quantity.metric) == 0;
  });

  if (simulation.rows.empty()) {
    simulation.notes.emplace_back("the simulator gives no row of these metrics for this scenario");
  }

  if (options.format == Format::csv) {
    for (const std::string& note : simulation.notes) job.console.message(note);
  }
  job.deliver(render(scenario, simulation, options.format), scenario, simulation);
  const bool concluded = simulation.ending == Ending::complete && !simulation.rows.empty();
  return concluded ? Status::done : Status::no_conclusion;
}

}  // namespace switchq::cli
