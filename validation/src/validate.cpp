#include <switchq/validate.hpp>

#include <algorithm>

#include <fmt/format.h>

#include "identities.hpp"
#include "internal/metrics.hpp"
#include "output/words.hpp"
#include "resolution.hpp"
#include "rows.hpp"
#include "verdict.hpp"

namespace switchq {
namespace {

using validation::find_row;
using validation::is_selected;

template <class Row>
void sort_by_quantity(std::vector<Row>& rows) {
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row& a, const Row& b) { return a.quantity < b.quantity; });
}

template <class Row>
Row& row_for(std::vector<Row>& rows, const Quantity& quantity) {
  if (Row* row = find_row(rows, quantity)) return *row;
  const auto place = std::partition_point(rows.begin(), rows.end(),
                                          [&](const Row& row) { return row.quantity < quantity; });
  return *rows.insert(place, Row{.quantity = quantity});
}

/// Everything but the verdict. Expected values are held against `own_solution`, as they describe
/// the simulated scenario and not a reference.
void judge_rows(Validation& result, const std::vector<Computed>& own_solution, double false_alarm) {
  const std::vector<Estimate>& estimates = result.simulation.rows;
  result.rows = compare(estimates, result.solution.rows, false_alarm);
  for (const Expected& expected : result.scenario.expected) {
    validation::add_expected(row_for(result.rows, expected.quantity), expected,
                             find_row(own_solution, expected.quantity));
  }
  result.identities = validation::check_identities(
      result.scenario, result.simulation, validation::family_confidence(estimates, false_alarm));
}

/// Adds the rows that expected values need and `rows` lack, however long they take.
void solve_expected(const Scenario& scenario, SolveOptions options, std::vector<Computed>& rows) {
  std::vector<Metric> missing;
  for (const Expected& expected : scenario.expected) {
    const Computed* row = find_row(rows, expected.quantity);
    const Metric metric = expected.quantity.metric;
    if ((row == nullptr || !row->value) && is_selected(options.metrics, metric) &&
        std::ranges::count(missing, metric) == 0) {
      missing.push_back(metric);
    }
  }
  if (missing.empty()) return;
  options.metrics = missing;
  for (const Computed& row : solve(scenario, options).rows) row_for(rows, row.quantity) = row;
}

/// An infinite mean against a finite one leaves no interval to test, yet is a disagreement.
void compare_stability(Validation& result, const std::vector<Stability>& own) {
  const std::vector<Stability> other = stability(*result.reference);
  for (std::size_t k = 0; k < own.size(); ++k) {
    if (own[k] == other[k] || own[k] == Stability::unknown || other[k] == Stability::unknown) {
      continue;
    }
    Compared& row = row_for(result.rows, {Metric::mean_number, k});
    row.verdict = Verdict::disagree;
    row.note = fmt::format("{} here but {} in the reference", validation::stability_name(own[k]),
                           validation::stability_name(other[k]));
  }
}

}  // namespace

Validation compare(const Scenario& scenario, Simulation simulation, Solution solution,
                   double false_alarm) {
  sort_by_quantity(simulation.rows);
  sort_by_quantity(solution.rows);
  Validation result{.scenario = resolve(scenario),
                    .simulation = std::move(simulation),
                    .solution = std::move(solution)};
  judge_rows(result, result.solution.rows, false_alarm);
  validation::conclude(result);
  return result;
}

Scenario as_reference(Scenario reference, const Scenario& scenario) {
  if (reference.classes.size() != scenario.classes.size()) {
    throw InputError(fmt::format(
        "the reference has {} and the scenario has {}; classes are matched by position, so both "
        "need the same number",
        validation::counted(reference.classes.size(), "class", "classes"),
        scenario.classes.size()));
  }
  const Scenario resolved = resolve(scenario);
  reference.measure = resolved.measure;
  reference.measure.volumes = scenarios::volume_points(resolved);
  reference.expected.clear();
  reference.study = {};
  return resolve(std::move(reference));
}

Validation validate(const Scenario& scenario, const ValidateOptions& options) {
  Validation result{.scenario = resolve(scenario)};
  if (options.reference) result.reference = as_reference(*options.reference, result.scenario);

  result.solution = solve(result.reference.value_or(result.scenario), options.solve);
  std::vector<Computed> beside_reference;
  std::vector<Computed>& own_solution = result.reference ? beside_reference : result.solution.rows;
  SolveOptions for_expected = options.solve;
  if (result.reference) for_expected.method = Method::automatic;
  solve_expected(result.scenario, for_expected, own_solution);

  SimulateOptions simulate_options = options.simulate;
  if (simulate_options.stability.empty()) simulate_options.stability = stability(result.scenario);
  simulate_options.metrics =
      validation::with_identity_terms(result.scenario, options.solve.metrics);
  result.simulation = simulate(result.scenario, simulate_options);

  judge_rows(result, own_solution, options.false_alarm);
  if (result.reference) compare_stability(result, simulate_options.stability);
  validation::keep_only(options.solve.metrics, result.rows);
  validation::conclude(result);

  // If a method or a reference was asked for, it is what must agree: expected values are not
  // enough.
  const bool solver_asked_for = result.reference || options.solve.method != Method::automatic;
  if (solver_asked_for && result.solution.rows.empty() && result.verdict != Verdict::disagree) {
    result.verdict = Verdict::no_reference;
    result.reason = result.reference ? "The reference could not be solved."
                                     : "The method that was asked for does not apply.";
  } else if (solver_asked_for && result.verdict == Verdict::agree &&
             validation::main_rows(result).empty()) {
    result.verdict = Verdict::no_reference;
    result.reason = validation::nothing_tested;
  }
  return result;
}

Verdict overall_verdict(const std::vector<Validation>& validations) {
  Verdict verdict = validations.empty() ? Verdict::no_reference : Verdict::agree;
  for (const Validation& each : validations) verdict = validation::graver(verdict, each.verdict);
  return verdict;
}

}  // namespace switchq
