// The table of methods, and how `auto` combines them.
#include <switchq/solve.hpp>

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "brandwajn/brandwajn.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "markov/markov.hpp"
#include "product_form/product_form.hpp"
#include "tikhonenko_priority/tikhonenko_priority.hpp"
#include "transform/transform.hpp"

namespace switchq {
namespace analytic {
namespace {

/// Every function takes a resolved scenario, and all but the first one to which the method applies.
struct MethodEntry {
  Method method;
  Applicability (*applicability)(const Scenario&);
  /// May give more rows than were asked for. No rows and a note mean that it gave up.
  Solution (*solve)(const Scenario&, const SolveOptions&);
  /// What it gives. Left empty by a method that never adds to the rows of another.
  std::vector<Metric> metrics;
  /// Whether adding to the rows of another is worth doing unasked; always, if null.
  bool (*is_quick)(const Scenario&) = nullptr;
  bool is_exact = true;
};

std::vector<Metric> stationary_and(std::vector<Metric> metrics) {
  metrics.insert(metrics.end(), stationary_metrics().begin(), stationary_metrics().end());
  return metrics;
}

/// In order of preference.
const std::vector<MethodEntry>& methods() {
  static const std::vector<MethodEntry> table = {
      {Method::transform, transform_applicability, solve_by_transform, {}},
      {Method::product_form, product_form_applicability, solve_by_product_form,
       stationary_metrics()},
      {Method::brandwajn, brandwajn_applicability, solve_by_brandwajn,
       stationary_and({Metric::busy_period_lst})},
      {Method::markov, markov_applicability, solve_by_markov,
       stationary_and({Metric::busy_period_lst, Metric::busy_period_variance}), is_small_chain},
      {.method = Method::tikhonenko_priority,
       .applicability = tikhonenko_priority_applicability,
       .solve = solve_by_tikhonenko_priority,
       .is_exact = false},
  };
  return table;
}

/// The rows and notes gathered so far.
class Answers {
 public:
  /// The first value of a quantity stands.
  void add(Method method, Solution solution, const SolveOptions& options) {
    for (Computed& row : solution.rows) {
      if (!is_wanted(options, row.quantity.metric)) continue;
      const auto [known, is_new] = rows_.try_emplace(row.quantity, row);
      if (!is_new && !known->second.value && row.value) known->second = std::move(row);
    }
    for (const std::string& note : solution.notes) {
      notes_.push_back(fmt::format("{}: {}", to_string(method), note));
    }
  }

  void note(std::string text) { notes_.push_back(std::move(text)); }

  [[nodiscard]] bool empty() const { return rows_.empty(); }

  /// Not if the transforms left a value out, since they do that to save time too.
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

  Solution finish() {
    Solution solution{{}, std::move(notes_)};
    for (auto& [quantity, row] : rows_) solution.rows.push_back(std::move(row));
    return solution;
  }

 private:
  std::map<Quantity, Computed> rows_;
  std::vector<std::string> notes_;
};

/// What a later method should add: anything missing if it is quick, else only what was asked for.
std::vector<Metric> gaps_for(const MethodEntry& entry, const Scenario& scenario,
                             const SolveOptions& options, const Answers& answers) {
  std::vector<Metric> gaps;
  std::vector<Metric> asked;
  for (const Metric metric : entry.metrics) {
    if (!is_wanted(options, metric)) continue;
    const bool is_expected = std::ranges::any_of(scenario.expected, [&](const Expected& row) {
      return row.quantity.metric == metric && !answers.has_value(row.quantity);
    });
    if (!is_expected && answers.has(metric)) continue;
    gaps.push_back(metric);
    if (is_expected || !options.metrics.empty()) asked.push_back(metric);
  }
  if (gaps.empty() || !entry.applicability(scenario).applies) return {};
  return entry.is_quick == nullptr || entry.is_quick(scenario) ? gaps : asked;
}

/// Why a method cannot be the first to answer; empty if it can.
std::string objection_to(const MethodEntry& entry, const Scenario& scenario,
                         const SolveOptions& options) {
  if (const Applicability verdict = entry.applicability(scenario); !verdict.applies) {
    return fmt::format("{} does not apply: {}", to_string(entry.method), verdict.reason);
  }
  const auto wanted = [&](Metric metric) { return is_wanted(options, metric); };
  if (entry.metrics.empty() || std::ranges::any_of(entry.metrics, wanted)) return {};
  return fmt::format("{} gives none of the metrics asked for", to_string(entry.method));
}

Solution combined_solution(const Scenario& system, const SolveOptions& options) {
  Answers answers;
  std::vector<std::string> refusals;
  for (const MethodEntry& entry : methods()) {
    if (options.method == Method::automatic ? !entry.is_exact : options.method != entry.method) {
      continue;
    }
    if (is_interrupted(options)) break;
    SolveOptions request = options;
    if (!answers.empty()) {
      request.metrics = gaps_for(entry, system, options, answers);
      if (request.metrics.empty()) continue;
    } else if (std::string why = objection_to(entry, system, options); !why.empty()) {
      refusals.push_back(std::move(why));
      continue;
    }
    answers.add(entry.method, entry.solve(system, request), request);
  }
  if (is_interrupted(options)) {
    answers.note("interrupted: rows may be missing");
  } else if (answers.empty()) {
    for (std::string& refusal : refusals) answers.note(std::move(refusal));
  }
  return answers.finish();
}

}  // namespace
}  // namespace analytic

Solution solve(const Scenario& scenario, const SolveOptions& options) {
  return analytic::combined_solution(analytic::without_unreachable_limits(resolve(scenario)),
                                     options);
}

std::vector<Applicability> applicable_methods(const Scenario& scenario) {
  const Scenario system = analytic::without_unreachable_limits(resolve(scenario));
  std::vector<Applicability> verdicts;
  for (const auto& entry : analytic::methods()) verdicts.push_back(entry.applicability(system));
  return verdicts;
}

}  // namespace switchq
