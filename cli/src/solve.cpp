
#include <chrono>

#include <switchq/solve.hpp>

#include "commands.hpp"
#include "files.hpp"
#include "interrupt.hpp"

namespace switchq::cli {

Status run_solve(const Job& job) {
  const Options& options = job.options;
  const Scenario scenario = open_scenario(job, options.files.front()).scenario();
  check_outputs(job, scenario);

  const auto start = std::chrono::steady_clock::now();
  const Solution solution = solve(scenario, {options.method, options.metrics, &interrupted()});
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

  if (options.format == Format::csv) {
    for (const std::string& note : solution.notes) job.console.message(note);
  }
  job.deliver(render(scenario, solution, taken.count(), options.format), scenario, solution);
  return solution.rows.empty() ? Status::no_conclusion : Status::done;
}

}  // namespace switchq::cli
