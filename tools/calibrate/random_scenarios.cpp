#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>

#include "scenario_generator.hpp"
#include "studies.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

constexpr std::uint64_t budget = 300'000;

/// The first row on which a named exact method contradicts the automatic choice, if any.
std::string contradiction_between_methods(const Scenario& scenario, const Solution& automatic) {
  std::map<Quantity, const Computed*> known;
  for (const Computed& row : automatic.rows) known[row.quantity] = &row;
  std::vector<Applicability> methods = applicable_methods(scenario);
  std::erase_if(methods, [](const Applicability& one) {
    return !one.applies || one.method == Method::tikhonenko_priority ||
           one.method == Method::mean_admission;
  });
  for (std::size_t i = 1; i < methods.size(); ++i) {
    for (const Computed& row : solve(scenario, {.method = methods[i].method}).rows) {
      const Computed* other = known[row.quantity];
      if (other == nullptr || !other->value || !row.value) continue;
      if (std::abs(*row.value - *other->value) > row.error_estimate + other->error_estimate) {
        return fmt::format("{}: {} gives {} ± {:.1e}, and {} gives {} ± {:.1e}",
                           to_string(row.quantity.metric), to_string(row.method), *row.value,
                           row.error_estimate, to_string(other->method), *other->value,
                           other->error_estimate);
      }
    }
  }
  return "";
}

/// Why a scenario has nothing to be compared with, by the first change that the solver suggests.
std::string obstacle_in(const Solution& solution) {
  if (!solution.rows.empty()) return "Solved, but no value can be compared";
  const std::string_view advice = " would apply ";
  for (const std::string& note : solution.notes) {
    const std::size_t at = note.find(advice);
    if (at != std::string::npos) return "A method would apply " + note.substr(at + advice.size());
    if (note.find("thin out") != std::string::npos) return "A queue is too long to be cut";
  }
  return "No change to one key would do";
}

/// Later methods only fill gaps, and every method gives the idle probability.
std::string main_method(const Solution& solution) {
  const auto idle =
      std::ranges::find(solution.rows, Quantity{Metric::idle_probability}, &Computed::quantity);
  return std::string(
      to_string((idle == solution.rows.end() ? solution.rows.front() : *idle).method));
}

struct Finding {
  std::string method = "none";
  Verdict verdict = Verdict::no_reference;
  /// What is wrong with the program; empty if nothing is.
  std::string fault;
  std::string chance_disagreement;
  std::string obstacle;
};

Finding examine(const std::string& yaml, std::size_t number) {
  Scenario scenario =
      ScenarioFile::parse(yaml, SWITCHQ_SOURCE_DIR "/tools/calibrate/random").scenario();
  scenario.run.arrivals = budget;
  // Naming a metric as a target has it given, and sets no goal unless there is a `relative_error`.
  scenario.run.target = {Metric::volume_loss_probability, Metric::volume_cdf};
  const Solution solution = solve(scenario);
  const Validation first = compare(scenario, simulate_trial(scenario, number), solution);
  Finding finding{.verdict = first.verdict,
                  .fault = contradiction_between_methods(scenario, solution)};
  if (!solution.rows.empty()) finding.method = main_method(solution);
  if (first.verdict == Verdict::no_reference) finding.obstacle = obstacle_in(solution);
  if (first.verdict != Verdict::disagree) return finding;

  // A real difference stands out ten times as clearly in a hundred times the data.
  scenario.run.arrivals = 100 * budget;
  const Validation second =
      compare(scenario, simulate_trial(scenario, number + 1'000'000), solution);
  (second.verdict == Verdict::disagree ? finding.fault : finding.chance_disagreement) +=
      first.reason;
  return finding;
}

}  // namespace

bool random_scenarios(const Size& size) {
  const std::size_t count = size.trials(2000, 40);
  std::map<std::string, std::map<Verdict, int>> verdicts;
  std::map<std::string, int> obstacles;
  int faults = 0;
  int by_chance = 0;
  std::mutex mutex;
  for_each_trial(count, [&](std::size_t number) {
    const std::string yaml = random_scenario(number);
    Finding finding;
    try {
      finding = examine(yaml, number);
    } catch (const InputError&) {
      finding.method = finding.obstacle = "Refused as input";
    } catch (const std::exception& error) {
      finding.fault = error.what();
    }
    const std::scoped_lock lock(mutex);
    ++verdicts[finding.method][finding.verdict];
    if (!finding.obstacle.empty()) ++obstacles[finding.obstacle];
    if (!finding.fault.empty()) {
      ++faults;
      fmt::print("Fault: {}\n{}\n", finding.fault, yaml);
    } else if (!finding.chance_disagreement.empty()) {
      ++by_chance;
      fmt::print("Gone in a longer run: {}\n{}\n", finding.chance_disagreement, yaml);
    }
    std::fflush(stdout);
  });

  fmt::print(
      "Random scenarios: {}, with {} faults and {} disagreements by chance\n\n"
      "| Method | Agree | Inconclusive | No reference | Disagree |\n|---|---|---|---|---|\n",
      count, faults, by_chance);
  for (auto& [method, of] : verdicts) {
    fmt::print("| {} | {} | {} | {} | {} |\n", method, of[Verdict::agree],
               of[Verdict::inconclusive], of[Verdict::no_reference], of[Verdict::disagree]);
  }
  fmt::print("\n| No reference | Scenarios | Share |\n|---|---|---|\n");
  for (const auto& [obstacle, times] : obstacles) {
    fmt::print("| {} | {} | {:.1f}% |\n", obstacle, times,
               100.0 * times / static_cast<double>(count));
  }
  return faults == 0 && by_chance <= std::max(1.0, 0.005 * static_cast<double>(count));
}

}  // namespace switchq::calibrate
