#include "files.hpp"

#include <vector>

#include <fmt/format.h>

#include "internal/facts.hpp"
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
  const auto add_data_file = [&](const Distribution& distribution) {
    const auto* measured = std::get_if<Empirical>(&distribution);
    if (measured == nullptr) return;
    for (const fs::path& file : scenario_files)
      paths.push_back(file.parent_path() / measured->file);
  };
  for (const CustomerClass& each : scenario.classes) {
    scenarios::for_each_distribution(each, add_data_file);
  }
  return paths;
}

void require_points(const std::vector<Metric>& metrics, const Measure& measure,
                    const fs::path& file) {
  for (const Metric metric : metrics) {
    const std::string_view key = scenarios::missing_points(metric, measure);
    if (key.empty()) continue;
    throw InputError(fmt::format("{}: --metrics {} needs points in measure.{}", file.string(),
                                 to_string(metric), key));
  }
}

}  // namespace

ScenarioFile open_scenario(const Job& job, const fs::path& file) {
  ScenarioFile opened = ScenarioFile::open(file).with(job.options.overrides);
  if (!job.options.metrics.empty()) {
    require_points(job.options.metrics, opened.scenario().measure, file);
  }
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
  for (const auto& [option, output] :
       {std::pair("--report", options.report), std::pair("--trace", options.trace)}) {
    // "--report *.yaml" would take the first scenario for the name of the report.
    bool is_input = output.extension() == ".yaml" || output.extension() == ".yml";
    for (const fs::path& input : inputs(options, scenario)) is_input |= is_same_file(output, input);
    if (is_input) {
      throw InputError(
          fmt::format("{} {} would overwrite a scenario or its data; name another file", option,
                      output.string()));
    }
    if (is_same_file(output, "/dev/stdout")) {
      throw InputError(fmt::format("{} {} is where standard output goes", option, output.string()));
    }
    job.console.check_writable(output);
  }
}

}  // namespace switchq::cli
