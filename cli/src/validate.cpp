#include <switchq/validate.hpp>

#include <fmt/format.h>

#include "commands.hpp"
#include "files.hpp"
#include "interrupt.hpp"
#include "progress.hpp"

namespace switchq::cli {
namespace {

/// All of them, so that a fault in the last one shows before the first one is run.
std::vector<Scenario> read_scenarios(const Job& job, const std::optional<Scenario>& reference) {
  std::vector<Scenario> scenarios;
  for (const auto& file : job.options.files) {
    const Scenario& scenario = scenarios.emplace_back(open_scenario(job, file).scenario());
    check_outputs(job, scenario);
    try {
      if (reference) check_outputs(job, as_reference(*reference, scenario));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", job.options.reference.string(), error.what()));
    }
  }
  return scenarios;
}

std::vector<Validation> validate_all(const Job& job) {
  const Options& options = job.options;
  ValidateOptions settings{
      .simulate = {.threads = options.threads, .interrupt = &interrupted(), .cluster = job.cluster},
      .solve = {options.method, options.metrics, &interrupted()}};
  if (!options.reference.empty()) settings.reference = read_scenario(options.reference);
  const std::vector<Scenario> scenarios = read_scenarios(job, settings.reference);
  const auto count = static_cast<double>(scenarios.size());
  settings.false_alarm /= count;

  Progress progress(job.console);
  std::vector<Validation> validations;
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    const std::string file = options.files[i].string();
    settings.simulate.progress = [&](double share) {
      progress.show(file, (static_cast<double>(i) + share) / count);
    };
    Validation& done = validations.emplace_back(validate(scenarios[i], settings));
    done.file = file;
    if (done.simulation.ending == Ending::interrupted) break;
  }
  return validations;
}

}  // namespace

Status run_validate(const Job& job) {
  const std::vector<Validation> validations = validate_all(job);
  if (job.options.format == Format::csv) {
    for (const Validation& each : validations) {
      job.console.message(
          fmt::format("{}: {}. {}", each.file, to_string(each.verdict), each.reason));
    }
  }
  job.deliver(render(validations, job.options.format), validations);
  switch (overall_verdict(validations)) {
    case Verdict::agree:
      return Status::done;
    case Verdict::disagree:
      return Status::disagreement;
    default:
      return Status::no_conclusion;
  }
}

}  // namespace switchq::cli
