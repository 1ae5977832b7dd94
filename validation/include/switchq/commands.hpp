// The commands of `switchq` as functions. The program and the Python module only read their
// arguments and call these, so every caller gets the same answer.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <switchq/fit.hpp>
#include <switchq/output.hpp>
#include <switchq/report.hpp>
#include <switchq/scenario_file.hpp>
#include <switchq/study.hpp>
#include <switchq/validate.hpp>

namespace switchq {

/// The options of the same names in docs/command-line.md, which says what each command takes.
struct CommandOptions {
  /// 0 for all cores.
  unsigned threads = 0;
  EngineChoice engine = EngineChoice::automatic;
  Method method = Method::automatic;
  /// Empty for the default ones.
  std::vector<Metric> metrics;
  std::optional<Scenario> reference;
  /// Where a study keeps its finished points; empty for nowhere.
  std::filesystem::path out;
  bool always_simulate = false;
  /// Called now and then, from any thread but never twice at once.
  std::function<void(const StudyProgress&)> progress;
  /// Set it to end the work with what is known so far.
  const std::atomic<bool>* interrupt = nullptr;
  Cluster* cluster = nullptr;
};

/// Sets `threads`, `engine`, `method` or `out` from its text on a command line, or adds to
/// `metrics` from a list with commas. Throws `InputError`.
void set_option(CommandOptions& options, std::string_view name, std::string_view value);

/// The values are the program's exit statuses. Bad input, which is 2, is an exception here.
enum class Status { done = 0, disagreement = 1, no_conclusion = 3 };

/// What a command found.
struct CommandResult {
  struct Checked {
    Scenario scenario;
  };
  struct Solved {
    Scenario scenario;
    Solution solution;
    double seconds = 0;
  };
  struct Simulated {
    Scenario scenario;
    Simulation simulation;
  };

  std::variant<Checked, Solved, Simulated, std::vector<Validation>, Study, Fit> content;
  Status status = Status::done;
  /// What the rows alone do not say: the verdict or the answer, and the notes.
  std::vector<std::string> remarks;
  /// Why the status is not `done`, and which estimates are unreliable. Empty if all is well.
  std::vector<std::string> warnings;
};

struct NamedScenario {
  Scenario scenario;
  /// Tells several scenarios apart in results and messages. May be empty.
  std::string file;
};

// Each of these throws `InputError` before it starts any long work.

/// The scenarios share one verdict, and one chance of a false alarm.
CommandResult run_validate(const std::vector<NamedScenario>& scenarios,
                           const CommandOptions& options = {});
/// Unlike `simulate`, this works out which classes are stable, and tells the simulator.
CommandResult run_simulate(const Scenario& scenario, const CommandOptions& options = {});
CommandResult run_solve(const Scenario& scenario, const CommandOptions& options = {});
/// Also throws `OutputError`, if a point cannot be stored.
CommandResult run_study(const ScenarioFile& file, const CommandOptions& options = {});
/// The remarks hold the comparison with the replay.
CommandResult run_fit(const Scenario& scenario, const CommandOptions& options = {});
/// Also tries a point of the file's study, if it has one.
CommandResult run_check(const ScenarioFile& file);

std::string render(const CommandResult& result, Format format);
std::string html_report(const CommandResult& result, const ReportOptions& options = {});

}  // namespace switchq
