// Short ways to state a system and to check a row against an exact value.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <switchq/scenario_file.hpp>
#include <switchq/solve.hpp>

#include "testing.hpp"

namespace switchq::analytic::transform::test {

inline constexpr std::optional<std::size_t> whole_system;

inline Scenario scenario_of(const std::string& text) {
  return ScenarioFile::parse(text).scenario();
}

inline Solution solved(const Scenario& scenario, std::vector<Metric> metrics = {}) {
  return solve(scenario, {Method::transform, std::move(metrics)});
}

inline Computed row_of(const Solution& solution, Metric metric,
                       std::optional<std::size_t> customer_class, const At& at = {}) {
  const Quantity quantity{metric, customer_class, at};
  const auto row = std::ranges::find(solution.rows, quantity, &Computed::quantity);
  INFO(to_string(metric));
  REQUIRE(row != solution.rows.end());
  return *row;
}

inline std::string label(const Computed& row) {
  const auto* at = std::get_if<double>(&row.quantity.at);
  return std::string(to_string(row.quantity.metric)) + " of class index " +
         std::to_string(static_cast<int>(row.quantity.customer_class.value_or(-1))) + " at " +
         std::to_string(at != nullptr ? *at : 0) + ' ' + row.note;
}

/// The true error is within the estimate, and the estimate is at most `precision`. The exact value
/// is itself granted a few roundings.
inline void check_row(const Computed& row, double exact, double precision) {
  INFO(label(row));
  REQUIRE(row.value);
  CHECK_THAT(row.value.value_or(0), WithinAbs(exact, row.error_estimate + 1e-15 * std::abs(exact)));
  CHECK(row.error_estimate <= precision);
}

inline void check_null(const Computed& row, const std::string& reason) {
  INFO(label(row));
  CHECK_FALSE(row.value);
  CHECK_THAT(row.note, ContainsSubstring(reason));
}

}  // namespace switchq::analytic::transform::test
