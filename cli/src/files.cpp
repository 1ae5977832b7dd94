#include "files.hpp"

#include <algorithm>
#include <fstream>
#include <vector>

#include <fmt/format.h>

#include "internal/data.hpp"
#include "internal/text.hpp"
#include "ranks.hpp"

namespace switchq::cli {
namespace {

namespace fs = std::filesystem;

bool is_same_file(const fs::path& a, const fs::path& b) {
  if (a.empty() || b.empty()) return false;
  std::error_code error;
  if (fs::exists(a, error)) return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  return fs::absolute(a, error).lexically_normal() == fs::absolute(b, error).lexically_normal();
}

std::vector<fs::path> inputs(const Options& options, const Scenario& scenario) {
  std::vector<fs::path> scenario_files = options.files;
  scenario_files.push_back(options.reference);
  std::vector<fs::path> paths = scenario_files;
  for (const std::string& name : scenarios::data_files(scenario)) {
    for (const fs::path& file : scenario_files) paths.push_back(file.parent_path() / name);
  }
  return paths;
}

/// An option that names a file to write, and how such a file is known.
struct Output {
  std::string_view option;
  fs::path path;
  std::string_view extension;
  std::string_view opening;
};

bool has_extension(const fs::path& path, std::string_view start) {
  return scenarios::folded(path.extension().string()).starts_with(start);
}

/// Whether the path names an existing file of another kind. That catches a slip such as
/// "--report *.json", where the shell makes the first scenario the report.
bool holds_something_else(const Output& output) {
  std::error_code error;
  if (has_extension(output.path, output.extension) || !fs::is_regular_file(output.path, error))
    return false;
  std::string opening(output.opening.size(), '\0');
  std::ifstream file(output.path, std::ios::binary);
  file.read(opening.data(), std::ssize(opening));
  return file.gcount() > 0 && opening != output.opening;
}

bool would_overwrite_input(const Output& output, const Options& options, const Scenario& scenario) {
  const fs::path& path = output.path;
  if (has_extension(path, ".yaml") || has_extension(path, ".yml")) return true;
  const fs::path& folder = options.command.out;
  const bool is_in_study_folder = !folder.empty() && is_same_file(folder / path.filename(), path);
  if (is_in_study_folder && has_extension(path, ".json")) return true;
  return holds_something_else(output) ||
         std::ranges::any_of(inputs(options, scenario),
                             [&](const fs::path& input) { return is_same_file(path, input); });
}

}  // namespace

ScenarioFile open_scenario(const Job& job, const fs::path& file) {
  ScenarioFile opened = ScenarioFile::open(file).with(job.options.overrides);
  if (job.cluster != nullptr) {
    require_same(*job.cluster, to_json(opened.scenario()), "copies of " + file.string());
  }
  return opened;
}

void check_outputs(const Job& job, const Scenario& scenario) {
  const Options& options = job.options;
  if (is_same_file(options.report, options.trace)) {
    throw InputError(fmt::format("--report and --trace both name {}", options.report.string()));
  }
  for (const Output& output : {Output{"--report", options.report, ".htm", "<!DOCTYPE html>"},
                               Output{"--trace", options.trace, ".csv", "time,event,"}}) {
    const std::string named = fmt::format("{} {}", output.option, output.path.string());
    if (is_same_file(output.path, "/dev/stdout"))
      throw InputError(named + " is where standard output goes");
    if (would_overwrite_input(output, options, scenario)) {
      throw InputError(named +
                       " would overwrite a scenario, data or another kind of file; name another");
    }
    job.console.check_writable(output.path);
  }
}

}  // namespace switchq::cli
