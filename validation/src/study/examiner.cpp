#include "study/examiner.hpp"

#include <utility>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "output/words.hpp"
#include "study/fingerprint.hpp"
#include "study/points.hpp"

namespace switchq::studies {
namespace {

using Outcome = Trial::Outcome;

/// How many values may be tried to check an answer. These are counts rather than times, as the
/// answer must not depend on the clock.
constexpr std::size_t affordable_product_forms = 4000;
constexpr std::size_t affordable_solutions = 200;
constexpr std::size_t affordable_simulations = 40;

constexpr std::uint64_t shortest_look = 100'000;
constexpr std::uint64_t look_growth = 8;

/// The runs that a value gets until one is decisive: ever longer, and last the scenario's own.
std::vector<RunSettings> looks(RunSettings run, Metric metric) {
  if (run.relative_error) run.target = {metric};
  std::vector<RunSettings> runs = {run};
  run.relative_error.reset();
  run.target.clear();
  if (!run.busy_periods && !run.arrivals) run.arrivals = scenarios::default_arrivals;
  std::optional<std::uint64_t>& budget = run.busy_periods ? run.busy_periods : run.arrivals;
  for (auto length = budget.value_or(0) / look_growth; length >= shortest_look;
       length /= look_growth) {
    budget = length;
    runs.insert(runs.begin(), run);
  }
  return runs;
}

/// The share of a search's risk that look number 1, 2, ... may take. The shares add up to 1, so
/// the answer keeps its confidence however many looks it takes.
double share_of_risk(double look) {
  constexpr double usual_looks = 50;
  return usual_looks / ((look + usual_looks - 1) * (look + usual_looks));
}

Outcome outcome_of(Interval interval, double bound) {
  if (interval.high <= bound) return Outcome::suffices;
  return interval.low > bound ? Outcome::fails : Outcome::unsure;
}

/// For a value that is infinite or undefined, which cannot meet a bound if a class is unstable.
Outcome outcome_without_value(const Record& record, const Quantity& quantity) {
  for (std::size_t k = 0; k < record.stability.size(); ++k) {
    const bool concerned = quantity.customer_class.value_or(k) == k;
    if (concerned && record.stability[k] == Stability::unstable) return Outcome::fails;
  }
  return Outcome::unsure;
}

}  // namespace

std::optional<Trial> Examiner::judge(double value, Purpose purpose) {
  StudyPoint point = point_at(file_, {{search_.find, plain(value)}});
  bench_.show({fmt::format("value {}: {}", points_.size() + 1, label(point.values))});
  const Record solved = obtain(fmt::format("solved-{}", value),
                               [&] { return bench_.solve(point.scenario, wanted()); });
  fill(point, solved);
  std::optional<Trial> trial = always_simulate_ ? std::nullopt : exact_trial(solved);
  if (!trial && solved.finished()) trial = simulated_trial(point, value, solved, purpose);
  if (point.ending == Ending::interrupted) return std::nullopt;
  if (point.rows.empty()) {
    throw InputError(fmt::format("study.such_that: neither simulator nor solver gives {} at {}",
                                 validation::quantity_in_words(point.scenario, search_.quantity),
                                 label(point.values)));
  }
  points_.emplace(value, std::move(point));
  return trial;
}

Record Examiner::obtain(const std::string& key, const std::function<Record()>& work) {
  if (std::optional<Record> stored = bench_.load(key)) return std::move(*stored);
  Record record = work();
  const auto other = [&](const auto& row) { return row.quantity != search_.quantity; };
  std::erase_if(record.exact, other);
  std::erase_if(record.estimates, other);
  bench_.store(key, record);
  return record;
}

std::optional<Trial> Examiner::exact_trial(const Record& record) const {
  if (record.exact.empty()) return std::nullopt;
  const Computed& row = record.exact.front();
  Trial trial{.outcome = outcome_without_value(record, row.quantity),
              .estimate = row.value,
              .affordable = row.method == Method::product_form ? affordable_product_forms
                                                               : affordable_solutions};
  if (!row.value) return trial.outcome == Outcome::fails ? std::optional(trial) : std::nullopt;
  // A value that equals the bound but for rounding meets it.
  trial.outcome = outcome_of({*row.value - row.error_estimate, *row.value + row.error_estimate},
                             search_.at_most * (1 + 1e-12));
  // A value that has underflowed is no guide to where the threshold lies.
  if (trial.outcome == Outcome::unsure && *row.value < row.error_estimate) trial.estimate.reset();
  return trial;
}

Trial Examiner::simulated_trial(StudyPoint& point, double value, const Record& solved,
                                Purpose purpose) {
  Trial trial{.affordable = affordable_simulations};
  Scenario scenario = point.scenario;
  std::size_t look = 0;
  for (const RunSettings& run : looks(scenario.run, search_.quantity.metric)) {
    scenario.run = run;
    const std::string key = fmt::format("simulated-{}-{}", value, ++look);
    const Record record =
        obtain(key, [&] { return bench_.simulate(solved, scenario, wanted(), checksum(key)); });
    fill(point, record, default_false_alarm * share_of_risk(++looks_taken_));
    if (record.estimates.empty()) break;
    // Having seen nothing is no guide to where the threshold lies.
    const std::optional<double>& estimate = record.estimates.front().value;
    trial.estimate = estimate == 0.0 ? std::nullopt : estimate;
    trial.outcome = simulated_outcome(record, run.confidence);
    if (trial.outcome != Outcome::unsure || !record.finished()) break;
    if (purpose == Purpose::look_for_failure && estimate <= search_.at_most) break;
  }
  return trial;
}

Outcome Examiner::simulated_outcome(const Record& record, double confidence) const {
  const Estimate& row = record.estimates.front();
  if (!row.value) return outcome_without_value(record, row.quantity);
  // The truth is on one side of the bound, so only one end of the interval can mislead.
  const double risk = (1 - confidence) * share_of_risk(looks_taken_);
  const Interval interval = interval_at(row, 1 - 2 * risk);
  if (row.reliable) return outcome_of(interval, search_.at_most);
  // A run that has seen too little of a heavy tail, or has not settled, errs on the low side.
  return interval.low > 2 * search_.at_most ? Outcome::fails : Outcome::unsure;
}

}  // namespace switchq::studies
