// Solving scenarios given as text, and looking into the solutions.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>

#include <switchq/scenario_file.hpp>
#include <switchq/solve.hpp>

#include "testing.hpp"

namespace switchq::test {

inline const Computed* find_row(const Solution& solution, const Quantity& quantity) {
  for (const Computed& row : solution.rows) {
    if (row.quantity == quantity) return &row;
  }
  return nullptr;
}

inline std::string label(const Quantity& quantity) {
  std::string text(to_string(quantity.metric));
  if (quantity.customer_class) text += " of class " + std::to_string(*quantity.customer_class + 1);
  if (const auto* at = std::get_if<double>(&quantity.at)) text += " at " + std::to_string(*at);
  return text;
}

inline Scenario parsed(const std::string& yaml) { return ScenarioFile::parse(yaml).scenario(); }

/// Fails the test if there are no rows.
inline Solution solved(const Scenario& scenario, Method method) {
  Solution solution = solve(scenario, {.method = method});
  CAPTURE(solution.notes);
  REQUIRE_FALSE(solution.rows.empty());
  return solution;
}

inline Solution solved(const std::string& yaml, Method method) {
  return solved(parsed(yaml), method);
}

/// Fails the test if there is no such row.
inline Computed row_of(const Solution& solution, const Quantity& quantity) {
  INFO(label(quantity));
  const Computed* row = find_row(solution, quantity);
  REQUIRE(row != nullptr);
  return *row;
}

/// NaN if the row has no value.
inline double value_of(const Solution& solution, Metric metric, std::optional<std::size_t> k = {},
                       const At& at = {}) {
  return row_of(solution, {metric, k, at}).value.value_or(std::nan(""));
}

inline Applicability verdict_of(const std::string& yaml, Method method) {
  for (const Applicability& verdict : applicable_methods(parsed(yaml))) {
    if (verdict.method == method) return verdict;
  }
  FAIL("the method is not listed");
  return {};
}

/// Checks that every quantity with a value in both is the same within the two error estimates and
/// a relative `slack`, and that there are at least `least_rows` such.
inline void check_agreement(const Solution& a, const Solution& b, std::size_t least_rows,
                            double slack = 0) {
  std::size_t compared = 0;
  for (const Computed& row : a.rows) {
    const Computed* other = find_row(b, row.quantity);
    if (other == nullptr || !other->value || !row.value) continue;
    ++compared;
    const double mine = row.value.value_or(0);
    const double theirs = other->value.value_or(0);
    INFO(label(row.quantity) << ", off by " << mine - theirs);
    CHECK_THAT(mine, WithinAbs(theirs, row.error_estimate + other->error_estimate + slack * mine));
  }
  CHECK(compared >= least_rows);
}

/// Checks that the main metrics claim at most this relative error.
inline void check_accuracy(const Solution& solution, double relative_error) {
  for (const Computed& row : solution.rows) {
    const Metric metric = row.quantity.metric;
    if (metric != Metric::idle_probability && metric != Metric::mean_number &&
        metric != Metric::blocking_probability) {
      continue;
    }
    INFO(label(row.quantity));
    if (row.value > 0) CHECK(row.error_estimate <= relative_error * row.value.value_or(0));
  }
}

}  // namespace switchq::test
