// The table of methods, and how `auto` combines them.
#include <switchq/solve.hpp>

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "advice.hpp"
#include "brandwajn/brandwajn.hpp"
#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/method.hpp"
#include "common/room.hpp"
#include "internal/metrics.hpp"
#include "markov/markov.hpp"
#include "matrix_transform/matrix_transform.hpp"
#include "mean_admission/mean_admission.hpp"
#include "product_form/product_form.hpp"
#include "tikhonenko_priority/tikhonenko_priority.hpp"
#include "transform/transform.hpp"

namespace switchq {
namespace analytic {
namespace {

using scenarios::WantedRows;

/// In order of preference.
const std::vector<const MethodDescription*>& methods() {
  static const std::vector<const MethodDescription*> table = {
      &transform_method(),      &product_form_method(),     &brandwajn_method(),
      &markov_method(),         &matrix_transform_method(), &tikhonenko_priority_method(),
      &mean_admission_method(),
  };
  return table;
}

/// The rows and notes gathered so far.
class Answers {
 public:
  /// The first value of a quantity stands.
  void add(Method method, Solution solution, const WantedRows& wanted) {
    for (Computed& row : solution.rows) {
      if (!wanted.has(row.quantity)) continue;
      const auto [known, is_new] = rows_.try_emplace(row.quantity, row);
      if (!is_new && !known->second.value && row.value) known->second = std::move(row);
    }
    for (const std::string& note : solution.notes) {
      notes_.push_back(fmt::format("{}: {}", to_string(method), note));
    }
  }

  void note(std::string text) { notes_.push_back(std::move(text)); }

  [[nodiscard]] bool empty() const { return rows_.empty(); }

  /// Whether the metric needs nothing more. A row that `transform` left without a value does need
  /// more, since it also leaves out rows that would take it long.
  [[nodiscard]] bool has(Metric metric) const {
    const auto first = rows_.lower_bound({metric});
    auto row = first;
    for (; row != rows_.end() && row->first.metric == metric; ++row) {
      if (!row->second.value && row->second.method == Method::transform) return false;
    }
    return row != first;
  }

  [[nodiscard]] bool has_value(const Quantity& quantity) const {
    const auto row = rows_.find(quantity);
    return row != rows_.end() && row->second.value;
  }

  void note_missing(std::string_view solver, const std::vector<Metric>& asked) {
    std::vector<std::string_view> missing;
    for (const Metric metric : asked) {
      const auto row = rows_.lower_bound({metric});
      if (row == rows_.end() || row->first.metric != metric) missing.push_back(to_string(metric));
    }
    if (missing.empty()) return;
    note(fmt::format("{} gave no {}", solver, fmt::join(missing, " or ")));
  }

  Solution finish() {
    Solution solution{{}, std::move(notes_)};
    for (auto& [quantity, row] : rows_) solution.rows.push_back(std::move(row));
    return solution;
  }

 private:
  std::map<Quantity, Computed> rows_;
  std::vector<std::string> notes_;
};

/// What a later method should add: anything missing if it is quick, and otherwise only what was
/// asked for by name.
std::vector<Metric> gaps_for(const MethodDescription& method, const Scenario& scenario,
                             const WantedRows& wanted, const Answers& answers) {
  std::vector<Metric> gaps;
  std::vector<Metric> named;
  for (const Metric metric : method.metrics) {
    const bool is_expected = std::ranges::any_of(scenario.expected, [&](const Expected& row) {
      return row.quantity.metric == metric && !answers.has_value(row.quantity);
    });
    if (!wanted.has(metric) || (!is_expected && answers.has(metric))) continue;
    gaps.push_back(metric);
    if (is_expected || (wanted.is_named(metric) && !answers.has(metric))) named.push_back(metric);
  }
  if (gaps.empty() || !applicability(method, scenario).applies) return {};
  return method.is_quick == nullptr || method.is_quick(scenario) ? gaps : named;
}

std::string gives_none(const MethodDescription& method) {
  return fmt::format("{} gives none of the metrics asked for", to_string(method.method));
}

/// Why a method cannot be the first to answer; empty if it can.
std::string objection_to(const MethodDescription& method, const Scenario& scenario,
                         const WantedRows& wanted) {
  if (const Applicability verdict = applicability(method, scenario); !verdict.applies) {
    return fmt::format("{} does not apply: {}", to_string(method.method), verdict.reason);
  }
  if (std::ranges::any_of(method.metrics, [&](Metric metric) { return wanted.has(metric); })) {
    return {};
  }
  return gives_none(method);
}

Scenario system_to_solve(const Scenario& scenario) {
  Scenario system = resolve(scenario);
  // The default points follow the limits, so they are fixed before any limit is dropped.
  system.measure.volumes = scenarios::volume_points(system);
  return without_unreachable_limits(std::move(system));
}

Solution combined_solution(const Scenario& system, const SolveOptions& options) {
  const bool is_automatic = options.method == Method::automatic;
  const WantedRows wanted(system, options.metrics);
  Answers answers;
  std::vector<std::string> refusals;
  for (const MethodDescription* method : methods()) {
    if (is_automatic ? !method->is_exact : options.method != method->method) continue;
    if (is_interrupted(options)) break;
    if (!answers.empty()) {
      SolveOptions request = options;
      request.metrics = gaps_for(*method, system, wanted, answers);
      if (request.metrics.empty()) continue;
      answers.add(method->method, method->solve(system, request), {system, request.metrics});
    } else if (std::string why = objection_to(*method, system, wanted); why.empty()) {
      Solution solution = method->solve(system, options);
      const bool is_explained = !solution.notes.empty();
      answers.add(method->method, std::move(solution), wanted);
      if (answers.empty() && !is_explained) refusals.push_back(gives_none(*method));
    } else {
      refusals.push_back(std::move(why));
    }
  }
  if (is_interrupted(options)) {
    answers.note("interrupted: rows may be missing");
  } else if (answers.empty()) {
    for (std::string& refusal : refusals) answers.note(std::move(refusal));
    if (is_automatic) {
      for (std::string& advice : advice_for(system, methods())) answers.note(std::move(advice));
    }
  } else {
    answers.note_missing(is_automatic ? "the exact methods" : to_string(options.method),
                         options.metrics);
  }
  return answers.finish();
}

}  // namespace
}  // namespace analytic

Solution solve(const Scenario& scenario, const SolveOptions& options) {
  return analytic::combined_solution(analytic::system_to_solve(scenario), options);
}

std::vector<Applicability> applicable_methods(const Scenario& scenario) {
  const Scenario system = analytic::system_to_solve(scenario);
  std::vector<Applicability> verdicts;
  for (const analytic::MethodDescription* method : analytic::methods()) {
    verdicts.push_back(analytic::applicability(*method, system));
  }
  return verdicts;
}

std::vector<double> mean_arrival_rates(const Scenario& scenario) {
  const Scenario system = resolve(scenario);
  std::vector<double> rates;
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    rates.push_back(analytic::customer_rates(system, k).when_empty);
  }
  return rates;
}

}  // namespace switchq
