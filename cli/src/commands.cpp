#include "commands.hpp"

#include <vector>

#include <fmt/format.h>

#include "files.hpp"
#include "interrupt.hpp"
#include "progress.hpp"

namespace switchq::cli {
namespace {

/// Calls a command of the library, with a progress line for as long as it works.
template <class Command, class Subject>
CommandResult call(Command command, const Subject& subject, const Job& job,
                   std::optional<Scenario> reference = std::nullopt) {
  Progress progress(job.console);
  CommandOptions options = job.options.command;
  options.reference = std::move(reference);
  options.progress = [&](const StudyProgress& now) { progress.show(now.activity, now.share_done); };
  options.interrupt = &interrupted();
  options.cluster = job.cluster;
  return command(subject, options);
}

/// Prints the result, and writes the report if one was asked for.
Status deliver(const CommandResult& result, const Job& job) {
  const Options& options = job.options;
  // A table or a fitted scenario has no place for remarks.
  if (options.format == Format::csv || std::holds_alternative<Fit>(result.content)) {
    for (const std::string& remark : result.remarks) job.console.message(remark);
  }
  job.console.deliver(render(result, options.format), options.report, [&] {
    return html_report(result, {.threads = options.command.threads,
                                .method = options.command.method,
                                .interrupt = &interrupted(),
                                .command = options.command_line});
  });
  return result.status;
}

Scenario checked_scenario(const Job& job, const std::filesystem::path& file) {
  Scenario scenario = open_scenario(job, file).scenario();
  check_outputs(job, scenario);
  return scenario;
}

}  // namespace

Status validate_command(const Job& job) {
  std::optional<Scenario> reference;
  if (!job.options.reference.empty()) reference = read_scenario(job.options.reference);
  std::vector<NamedScenario> scenarios;
  for (const auto& file : job.options.files) {
    scenarios.push_back({checked_scenario(job, file), file.string()});
    try {
      if (reference) check_outputs(job, as_reference(*reference, scenarios.back().scenario));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", job.options.reference.string(), error.what()));
    }
  }
  return deliver(call(run_validate, scenarios, job, reference), job);
}

Status simulate_command(const Job& job) {
  const Options& options = job.options;
  const Scenario scenario = checked_scenario(job, options.files.front());
  job.console.write_file(
      options.trace, [&] { return trace_csv(scenario, trace(scenario, options.trace_events)); });
  return deliver(call(run_simulate, scenario, job), job);
}

Status solve_command(const Job& job) {
  return deliver(call(run_solve, checked_scenario(job, job.options.files.front()), job), job);
}

Status study_command(const Job& job) {
  const ScenarioFile file = open_scenario(job, job.options.files.front());
  check_outputs(job, file.scenario());
  return deliver(call(run_study, file, job), job);
}

Status fit_command(const Job& job) {
  return deliver(call(run_fit, checked_scenario(job, job.options.files.front()), job), job);
}

Status check_command(const Job& job) {
  return deliver(run_check(open_scenario(job, job.options.files.front())), job);
}

}  // namespace switchq::cli
