// Solving scenarios given as text, and looking into the solutions.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <switchq/solve.hpp>

namespace switchq::test {

Scenario parsed(const std::string& yaml);

/// Fails the test if there are no rows.
Solution solved(const Scenario& scenario, Method method);
Solution solved(const std::string& yaml, Method method);

/// Fails the test if there is no such row.
Computed row_of(const Solution& solution, const Quantity& quantity);

/// NaN if the row has no value.
double value_of(const Solution& solution, Metric metric, std::optional<std::size_t> k = {},
                const At& at = {});

Applicability verdict_of(const std::string& yaml, Method method);

/// Checks that every quantity with a value in both is the same within the two error estimates and
/// a relative `slack`, and that there are at least `least_rows` such.
void check_agreement(const Solution& a, const Solution& b, std::size_t least_rows,
                     double slack = 0);

/// Checks that the main metrics claim at most this relative error.
void check_accuracy(const Solution& solution, double relative_error);

}  // namespace switchq::test
