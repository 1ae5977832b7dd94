#include "commands.hpp"
#include "files.hpp"

namespace switchq::cli {

Status run_check(const Job& job) {
  const Scenario scenario = open_scenario(job, job.options.files.front()).scenario();
  job.console.print(describe(scenario, job.options.format));
  return Status::done;
}

}  // namespace switchq::cli
