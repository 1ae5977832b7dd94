#include <switchq/commands.hpp>

#include <algorithm>
#include <chrono>
#include <sstream>
#include <utility>

#include <fmt/format.h>

#include "fit/comparison.hpp"
#include "internal/facts.hpp"
#include "output/words.hpp"
#include "report/section.hpp"
#include "rows.hpp"
#include "study/output.hpp"
#include "study/search.hpp"
#include "study/sweep.hpp"

namespace switchq {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

std::string in_file(const std::string& file, const std::string& text) {
  return file.empty() ? text : file + ": " + text;
}

/// The resolved scenario. Throws if it has no points at which to give one of the metrics.
Scenario measurable(const Scenario& scenario, const std::vector<Metric>& metrics,
                    const std::string& file = "") {
  Scenario resolved = resolve(scenario);
  for (const Metric metric : metrics) {
    const std::string_view key = scenarios::missing_points(metric, resolved.measure);
    if (key.empty()) continue;
    throw InputError(in_file(
        file, fmt::format("--metrics {} needs points in measure.{}", to_string(metric), key)));
  }
  return resolved;
}

SimulateOptions simulate_options_of(const CommandOptions& options) {
  return {.threads = options.threads,
          .interrupt = options.interrupt,
          .cluster = options.cluster,
          .engine = options.engine};
}

/// Reports a run as number `index` of `count`.
std::function<void(double)> progress_of(const CommandOptions& options, const std::string& activity,
                                        std::size_t index = 0, std::size_t count = 1) {
  if (!options.progress) return {};
  return [=, show = options.progress](double share) {
    show({activity, (static_cast<double>(index) + share) / static_cast<double>(count)});
  };
}

/// Counts unreliable estimates, and keeps the first as an example.
class Unreliable {
 public:
  void add(const Scenario& scenario, const Estimate& row) {
    if (!row.value || row.reliable || count_++ > 0) return;
    first_ = fmt::format("{}: {}", validation::quantity_in_words(scenario, row.quantity), row.note);
  }

  void add(const Scenario& scenario, const std::vector<Compared>& rows) {
    for (const Compared& row : rows) {
      if (row.estimate) add(scenario, *row.estimate);
    }
  }

  void warn(CommandResult& result) const {
    if (count_ == 0) return;
    result.warnings.push_back(
        fmt::format("{} unreliable, such as {}",
                    validation::counted(count_, "estimate is", "estimates are"), first_));
  }

 private:
  std::size_t count_ = 0;
  std::string first_;
};

Status status_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::agree:
      return Status::done;
    case Verdict::disagree:
      return Status::disagreement;
    case Verdict::inconclusive:
    case Verdict::no_reference:
      break;
  }
  return Status::no_conclusion;
}

Status status_of(const Study& study) {
  bool has_rows = false;
  for (const StudyPoint& point : study.points) {
    if (std::ranges::count(point.rows, Verdict::disagree, &Compared::verdict) > 0) {
      return Status::disagreement;
    }
    has_rows = has_rows || !point.rows.empty();
  }
  return has_rows && study.ending == Ending::complete ? Status::done : Status::no_conclusion;
}

CommandResult result_of(std::vector<Validation> validations) {
  CommandResult result{.status = status_of(overall_verdict(validations))};
  Unreliable unreliable;
  for (const Validation& each : validations) {
    result.remarks.push_back(
        in_file(each.file, fmt::format("{}. {}", to_string(each.verdict), each.reason)));
    if (each.verdict != Verdict::agree) result.warnings.push_back(result.remarks.back());
    for (const std::string& note : validation::notes_of(each)) {
      result.remarks.push_back(in_file(each.file, note));
    }
    unreliable.add(each.scenario, each.rows);
  }
  unreliable.warn(result);
  result.content = std::move(validations);
  return result;
}

}  // namespace

CommandResult run_validate(const std::vector<NamedScenario>& scenarios,
                           const CommandOptions& options) {
  // A fault in the last scenario is to show before the first one is run.
  for (const NamedScenario& each : scenarios) {
    const Scenario resolved = measurable(each.scenario, options.metrics, each.file);
    if (options.reference) as_reference(*options.reference, resolved);
  }
  ValidateOptions settings{
      .simulate = simulate_options_of(options),
      .solve = {options.method, options.metrics, options.interrupt},
      .reference = options.reference,
      .false_alarm = default_false_alarm / static_cast<double>(scenarios.size())};
  std::vector<Validation> validations;
  for (const NamedScenario& each : scenarios) {
    settings.simulate.progress = progress_of(options, each.file.empty() ? "simulating" : each.file,
                                             validations.size(), scenarios.size());
    validations.push_back(validate(each.scenario, settings));
    validations.back().file = each.file;
    if (validations.back().simulation.ending == Ending::interrupted) break;
  }
  return result_of(std::move(validations));
}

CommandResult run_simulate(const Scenario& scenario, const CommandOptions& options) {
  Scenario resolved = measurable(scenario, options.metrics);
  SimulateOptions settings = simulate_options_of(options);
  settings.stability = stability(resolved);
  settings.progress = progress_of(options, "simulating");
  settings.metrics = options.metrics;
  Simulation simulation = simulate(resolved, settings);
  validation::keep_only(options.metrics, simulation.rows);

  CommandResult result;
  if (simulation.rows.empty()) {
    simulation.notes.emplace_back("the simulator gives no row of these metrics for this scenario");
    result.warnings.push_back(simulation.notes.back());
  }
  if (simulation.ending != Ending::complete) {
    result.warnings.emplace_back(validation::ending_in_words(simulation.ending));
  }
  result.status = result.warnings.empty() ? Status::done : Status::no_conclusion;
  result.remarks = validation::notes_of(resolved, simulation.notes);
  Unreliable unreliable;
  for (const Estimate& row : simulation.rows) unreliable.add(resolved, row);
  unreliable.warn(result);
  result.content = CommandResult::Simulated{std::move(resolved), std::move(simulation)};
  return result;
}

CommandResult run_solve(const Scenario& scenario, const CommandOptions& options) {
  Scenario resolved = measurable(scenario, options.metrics);
  const auto start = std::chrono::steady_clock::now();
  Solution solution = solve(resolved, {options.method, options.metrics, options.interrupt});
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

  CommandResult result{.remarks = validation::notes_of(resolved, solution.notes)};
  const bool interrupted = options.interrupt != nullptr && *options.interrupt;
  if (solution.rows.empty() || interrupted) {
    result.status = Status::no_conclusion;
    std::string warning = validation::solution_in_words(solution);
    for (const std::string& note : solution.notes) warning += "\n" + note;
    result.warnings.push_back(std::move(warning));
  }
  result.content = CommandResult::Solved{std::move(resolved), std::move(solution), taken.count()};
  return result;
}

CommandResult run_study(const ScenarioFile& file, const CommandOptions& options) {
  Study done = study(file, {.simulate = simulate_options_of(options),
                            .folder = options.out,
                            .always_simulate = options.always_simulate,
                            .progress = options.progress});
  CommandResult result{.status = status_of(done), .remarks = studies::study_notes(done, false)};
  result.remarks.insert(result.remarks.begin(), done.summary);
  if (result.status != Status::done) result.warnings.push_back(done.summary);
  Unreliable unreliable;
  for (const StudyPoint& point : done.points) unreliable.add(point.scenario, point.rows);
  unreliable.warn(result);
  result.content = std::move(done);
  return result;
}

CommandResult run_fit(const Scenario& scenario, const CommandOptions& options) {
  SimulateOptions settings = simulate_options_of(options);
  settings.progress = progress_of(options, "fitting");
  Fit done = fit(scenario, settings);
  CommandResult result{.remarks = {done.summary}};
  std::istringstream table(validation::aligned(fitting::comparison_table(done)));
  for (std::string line; std::getline(table, line);) result.remarks.push_back(line);
  for (const std::string& note : done.notes) result.remarks.push_back("Note: " + note);
  if (done.is_poor) result.warnings.push_back(done.summary);
  result.content = std::move(done);
  return result;
}

CommandResult run_check(const ScenarioFile& file) {
  const Scenario scenario = file.scenario();
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) studies::try_sweep(file, *sweep);
  if (const auto* search = std::get_if<Search>(&scenario.study)) {
    studies::try_search(file, scenario, *search);
  }
  return {.content = CommandResult::Checked{scenario},
          .remarks = validation::notes_of(scenario, {})};
}

std::string render(const CommandResult& result, Format format) {
  using Result = CommandResult;
  return std::visit(
      Overloaded{[&](const Result::Checked& done) { return describe(done.scenario, format); },
                 [&](const Result::Solved& done) {
                   return render(done.scenario, done.solution, done.seconds, format);
                 },
                 [&](const Result::Simulated& done) {
                   return render(done.scenario, done.simulation, format);
                 },
                 [&](const std::vector<Validation>& done) { return render(done, format); },
                 [&](const Study& done) { return render(done, format); },
                 [&](const Fit& done) { return render(done, format); }},
      result.content);
}

std::string html_report(const CommandResult& result, const ReportOptions& options) {
  using Result = CommandResult;
  return std::visit(
      Overloaded{[&](const Result::Checked& done) {
                   return validation::check_report(done.scenario, options);
                 },
                 [&](const Result::Solved& done) {
                   return html_report(done.scenario, done.solution, options);
                 },
                 [&](const Result::Simulated& done) {
                   return html_report(done.scenario, done.simulation, options);
                 },
                 [&](const std::vector<Validation>& done) { return html_report(done, options); },
                 [&](const Study& done) { return html_report(done, options); },
                 [&](const Fit& done) { return html_report(done, options); }},
      result.content);
}

}  // namespace switchq
