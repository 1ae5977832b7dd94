#include <switchq/study.hpp>

#include <algorithm>

#include <fmt/format.h>

#include "commands.hpp"
#include "files.hpp"
#include "interrupt.hpp"
#include "progress.hpp"

namespace switchq::cli {
namespace {

Study study_with_progress(const Job& job, const ScenarioFile& file) {
  Progress progress(job.console);
  return study(file, {.simulate = {.threads = job.options.threads,
                                   .interrupt = &interrupted(),
                                   .cluster = job.cluster},
                      .folder = job.options.out,
                      .always_simulate = job.options.always_simulate,
                      .progress = [&](const StudyProgress& now) {
                        progress.show(now.activity, now.share_done);
                      }});
}

Status status_of(const Study& result) {
  bool has_rows = false;
  for (const StudyPoint& point : result.points) {
    if (std::ranges::count(point.rows, Verdict::disagree, &Compared::verdict) > 0) {
      return Status::disagreement;
    }
    has_rows = has_rows || !point.rows.empty();
  }
  return has_rows && result.ending == Ending::complete ? Status::done : Status::no_conclusion;
}

}  // namespace

Status run_study(const Job& job) {
  const Options& options = job.options;
  const ScenarioFile file = open_scenario(job, options.files.front());
  const Scenario scenario = file.scenario();
  if (std::holds_alternative<std::monostate>(scenario.study)) {
    throw InputError(
        fmt::format("{}: there is no \"study\" to run; add one, such as study: {{vary: {{capacity: "
                    "[10, 20]}}}}",
                    options.files.front().string()));
  }
  check_outputs(job, scenario);

  const Study result = study_with_progress(job, file);
  if (options.format == Format::csv) {
    job.console.message(result.summary);
    for (const std::string& note : result.notes) job.console.message(note);
  }
  job.deliver(render(result, options.format), result);
  return status_of(result);
}

}  // namespace switchq::cli
