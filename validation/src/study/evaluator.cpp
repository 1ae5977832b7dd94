#include "study/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "internal/features.hpp"
#include "internal/metrics.hpp"
#include "output/words.hpp"
#include "rows.hpp"
#include "study/fingerprint.hpp"
#include "study/points.hpp"

namespace switchq::studies {
namespace {

using Outcome = Trial::Outcome;
using validation::find_row;

/// How many values may be tried to check an answer. These are counts rather than times, as the
/// answer must not depend on the clock. They are empirical: some seconds' work on the examples.
constexpr std::size_t affordable_product_forms = 4000;
constexpr std::size_t affordable_solutions = 200;
constexpr std::size_t affordable_simulations = 40;

/// Growing eightfold, all the shorter runs together cost at most a seventh of the last.
constexpr std::uint64_t look_growth = 8;
constexpr std::uint64_t shortest_look = 100'000;

/// The runs ("looks") that a value gets until one is decisive: ever longer, and last the
/// scenario's own. A log is always replayed whole, so it gets only that.
std::vector<RunSettings> looks(const Scenario& scenario, const std::vector<Metric>& metrics) {
  RunSettings run = scenario.run;
  if (run.relative_error) run.target = metrics;
  std::vector<RunSettings> runs = {run};
  if (scenarios::features_of(scenario).has(scenarios::Feature::replay)) return runs;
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

/// Where volumes vary, the states of `matrix_transform` are sequences of volumes, whose number
/// grows exponentially with the room. It then soon takes a minute for one value, where a simulation
/// takes under a second. The limit is empirical: three sizes make at most 3^8 = 6561 full
/// sequences, and the router example takes a second at 4000 states.
std::vector<Method> methods_for(const Scenario& scenario) {
  constexpr double longest_sequence = 8;
  constexpr auto no_limit = std::numeric_limits<std::int64_t>::max();
  const auto has_long_sequences = [&](const CustomerClass& each) {
    const double room =
        std::min({scenario.volume_limit.value_or(HUGE_VAL), each.volume_limit.value_or(HUGE_VAL),
                  each.volume_threshold.value_or(HUGE_VAL)});
    const auto places =
        std::min(scenario.capacity.value_or(no_limit), each.capacity.value_or(no_limit));
    return minimum(each.volume) < maximum(each.volume) && std::isfinite(room) &&
           room > longest_sequence * minimum(each.volume) &&
           static_cast<double>(places) > longest_sequence;
  };
  if (std::ranges::none_of(scenario.classes, has_long_sequences)) return {Method::automatic};
  return {Method::transform, Method::product_form, Method::brandwajn, Method::markov};
}

/// The share of a search's risk that look number 1, 2, ... may take. The sum telescopes to 1, so
/// the answer keeps its confidence however many looks it takes (docs/loss-studies.md).
double share_of_risk(double look) {
  constexpr double usual_looks = 50;
  return usual_looks / ((look + usual_looks - 1) * (look + usual_looks));
}

/// A quantity that is null because a class is unstable meets no bound.
Outcome outcome_without_value(const Record& record, const Quantity& quantity) {
  for (std::size_t k = 0; k < record.stability.size(); ++k) {
    const bool concerned = quantity.customer_class.value_or(k) == k;
    if (concerned && record.stability[k] == Stability::unstable) return Outcome::fails;
  }
  return Outcome::unsure;
}

std::optional<Trial> exact_finding(const Record& record, const Bound& bound) {
  const Computed* row = find_row(record.exact, bound.quantity);
  if (row == nullptr) return std::nullopt;
  Trial trial{.outcome = outcome_without_value(record, bound.quantity),
              .affordable = row->method == Method::product_form ? affordable_product_forms
                                                                : affordable_solutions};
  if (!row->value) return trial.outcome == Outcome::fails ? std::optional(trial) : std::nullopt;
  const double value = *row->value;
  trial.outcome = bound.outcome({value - row->error_estimate, value + row->error_estimate});
  // A value that has underflowed is no guide to where the threshold lies.
  if (trial.outcome != Outcome::unsure || value >= row->error_estimate) {
    trial.ratio = bound.ratio(value);
  }
  return trial;
}

/// `risk` is the chance that the outcome may be wrong.
std::optional<Trial> simulated_finding(const Record& record, const Bound& bound, double risk) {
  const Estimate* row = find_row(record.estimates, bound.quantity);
  if (row == nullptr) return std::nullopt;
  Trial trial{.outcome = outcome_without_value(record, bound.quantity),
              .affordable = affordable_simulations};
  if (!row->value) return trial;
  // Having seen nothing is no guide to where the threshold lies.
  if (const double ratio = bound.ratio(*row->value); ratio > 0) trial.ratio = ratio;
  // The truth is on one side of the bound, so only one end of the interval can mislead.
  const Interval interval = interval_at(*row, 1 - 2 * risk);
  trial.outcome = bound.outcome(interval);
  if (row->reliable) return trial;
  // A run that has seen too little of a heavy tail, or has not settled, makes delays and losses
  // look smaller than they are. So it can show only that they are far too large.
  const bool flatters = bound.is_upper || scenarios::range_of(bound.quantity.metric).high == 1;
  const bool far_off = std::min(bound.ratio(interval.low), bound.ratio(interval.high)) > 2;
  trial.outcome = flatters && far_off ? Outcome::fails : Outcome::unsure;
  return trial;
}

/// A value is as good as its worst bound.
Trial combined(const std::vector<std::optional<Trial>>& findings) {
  Trial all{.outcome = Outcome::suffices, .affordable = affordable_product_forms};
  bool has_guide = true;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    if (!findings[i]) {
      all.outcome = std::min(all.outcome, Outcome::unsure);
      continue;
    }
    const Trial& one = *findings[i];
    all.outcome = std::min(all.outcome, one.outcome);
    all.ratio = std::max(all.ratio, one.ratio);
    all.affordable = std::min(all.affordable, one.affordable);
    if (one.outcome == Outcome::fails) all.failed.insert(i);
    if (!one.ratio && one.outcome != Outcome::suffices) has_guide = false;
  }
  if (!has_guide) all.ratio.reset();
  return all;
}

}  // namespace

std::optional<Trial> PointEvaluator::judge(double value, Purpose purpose) {
  StudyPoint point = point_at(file_, values_at(search_, value));
  runner_.show({fmt::format("value {}: {}", points_.size() + 1, label(point.values))});
  Findings findings(bounds_.size());
  const Record solved = obtain(fmt::format("solved-{}", value), [&] {
    return runner_.solve(point.scenario, open_metrics(findings), methods_for(point.scenario));
  });
  fill(point, solved);
  for (std::size_t i = 0; i < bounds_.size() && !always_simulate_; ++i) {
    findings[i] = exact_finding(solved, bounds_[i]);
  }
  const auto has_failed = [&] { return combined(findings).outcome == Outcome::fails; };
  if (solved.finished() && !has_failed() && !open_metrics(findings).empty()) {
    simulate(point, value, solved, purpose, findings);
  }
  if (point.ending == Ending::interrupted) return std::nullopt;
  for (const Bound& bound : bounds_) {
    if (has_failed() || find_row(point.rows, bound.quantity) != nullptr) continue;
    throw InputError(fmt::format("study.such_that: neither simulator nor solver gives {} at {}",
                                 validation::quantity_in_words(point.scenario, bound.quantity),
                                 label(point.values)));
  }
  points_.emplace(value, std::move(point));
  return combined(findings);
}

std::vector<Metric> PointEvaluator::open_metrics(const Findings& findings) const {
  std::vector<Metric> metrics;
  for (std::size_t i = 0; i < bounds_.size(); ++i) {
    const Metric metric = bounds_[i].quantity.metric;
    if (!findings[i] && std::ranges::count(metrics, metric) == 0) metrics.push_back(metric);
  }
  return metrics;
}

Record PointEvaluator::obtain(const std::string& key, const std::function<Record()>& work) {
  if (std::optional<Record> stored = runner_.load(key)) return std::move(*stored);
  Record record = work();
  const auto has_no_bound = [&](const auto& row) {
    return std::ranges::count(bounds_, row.quantity, &Bound::quantity) == 0;
  };
  std::erase_if(record.exact, has_no_bound);
  std::erase_if(record.estimates, has_no_bound);
  runner_.store(key, record);
  return record;
}

void PointEvaluator::simulate(StudyPoint& point, double value, const Record& solved,
                              Purpose purpose, Findings& findings) {
  const Findings exact = findings;
  const std::vector<Metric> metrics = open_metrics(exact);
  Scenario scenario = point.scenario;
  std::size_t look = 0;
  for (const RunSettings& run : looks(point.scenario, metrics)) {
    scenario.run = run;
    const std::string key = fmt::format("simulated-{}-{}", value, ++look);
    const Record record =
        obtain(key, [&] { return runner_.simulate(solved, scenario, metrics, checksum(key)); });
    const double share = share_of_risk(++looks_taken_);
    fill(point, record, default_false_alarm * share);
    const double risk = (1 - run.confidence) * share / static_cast<double>(bounds_.size());
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      if (!exact[i]) findings[i] = simulated_finding(record, bounds_[i], risk);
    }
    const Trial trial = combined(findings);
    if (trial.outcome != Outcome::unsure || !record.finished()) return;
    if (!open_metrics(findings).empty()) return;
    if (purpose == Purpose::look_for_failure && trial.ratio.value_or(0) <= 1) return;
  }
}

}  // namespace switchq::studies
