#include "rare/rare_events.hpp"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "arrivals/rates.hpp"
#include "estimate/estimators.hpp"
#include "rare/splitting_experiment.hpp"
#include "rare/survey.hpp"

namespace switchq::sim {
namespace {

/// `auto` keeps a direct estimate whose relative standard error is at most this, which takes 100
/// independent refusals.
constexpr double worst_direct_error = 0.1;

/// A run to a precision has no budget to keep to, and cannot succeed without a full pilot.
constexpr double open_ended_pilot_budgets = 8;

using Outlook = Survey::Outlook;

std::vector<std::string> notes_on(const Survey& survey, const Scenario& system,
                                  const std::vector<std::size_t>& classes) {
  std::vector<std::string> notes;
  const auto add_note = [&](Outlook outlook, std::string_view reason) {
    std::vector<std::string> names;
    for (const std::size_t k : classes) {
      if (survey.outlook(k) == outlook) names.push_back(system.classes[k].name);
    }
    if (names.empty()) return;
    notes.push_back(fmt::format("the blocking of class{} \"{}\" is from the direct run: {}",
                                names.size() > 1 ? "es" : "", fmt::join(names, "\", \""), reason));
  };
  add_note(Outlook::out_of_reach, "refusals are impossible, or beyond the reach of splitting");
  add_note(Outlook::unknown, "splitting did not reach a refusal within this budget");
  return notes;
}

}  // namespace

std::vector<std::size_t> classes_to_split(const Scenario& scenario,
                                          const std::vector<Estimate>& direct_rows) {
  std::vector<std::size_t> classes;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (!is_poisson(scenario, k)) return classes;
  }
  for (const Estimate& row : direct_rows) {
    const auto k = row.quantity.customer_class;
    if (row.quantity.metric != Metric::blocking_probability || !k || is_certain(row) ||
        mean_arrival_rate(scenario, *k) == 0) {
      continue;
    }
    const bool enough =
        row.value > 0 && row.std_error <= worst_direct_error * row.value.value_or(0);
    const Estimator estimator = scenario.run.estimator;
    if (estimator == Estimator::rare_event || (estimator == Estimator::automatic && !enough)) {
      classes.push_back(*k);
    }
  }
  return classes;
}

RareEvents prepare_rare_events(const Scenario& system, const Scheme& scheme,
                               const std::vector<std::size_t>& classes, const StreamKey& streams,
                               double budget, BlockRunner& runner) {
  const RunSettings& run = system.run;
  const bool open_ended = run.relative_error && !run.arrivals && !run.busy_periods;
  auto split_system = std::make_unique<const SplitSystem>(system, scheme, classes);
  const Survey survey(*split_system, streams, budget,
                      open_ended ? open_ended_pilot_budgets * budget : budget, runner);
  RareEvents result{.pilot_arrivals = static_cast<std::uint64_t>(survey.arrivals())};
  if (runner.cut_short()) return result;
  result.notes = notes_on(survey, system, classes);
  if (std::ranges::any_of(classes,
                          [&](std::size_t k) { return survey.outlook(k) == Outlook::reached; })) {
    result.experiment =
        splitting_experiment(system, std::move(split_system), survey, streams, budget);
  }
  return result;
}

}  // namespace switchq::sim
