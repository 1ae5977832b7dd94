// Solving scenarios given as text, and comparing the solutions.
#pragma once

#include <cmath>
#include <cstddef>
#include <string>

#include <switchq/solve.hpp>

#include "../solutions.hpp"

namespace switchq::test {

/// With every metric that `matrix_transform` gives. Fails the test if there are no rows.
inline Solution solution_of(const Scenario& scenario, Method method = Method::matrix_transform) {
  using enum Metric;
  Solution solution = solve(scenario, {method,
                                       {busy_period_lst,
                                        busy_period_mean,
                                        busy_period_variance,
                                        idle_probability,
                                        switching_probability,
                                        serving_probability,
                                        mean_number,
                                        mean_sojourn,
                                        throughput,
                                        mean_volume,
                                        blocking_probability,
                                        preemption_loss_probability,
                                        loss_probability,
                                        number_pmf,
                                        joint_pgf,
                                        joint_pmf,
                                        mean_wait,
                                        wait_probability,
                                        volume_loss_probability,
                                        volume_cdf,
                                        number_volume_cdf}});
  CAPTURE(solution.notes);
  REQUIRE_FALSE(solution.rows.empty());
  return solution;
}

inline Solution solution_of(const std::string& yaml, Method method = Method::matrix_transform) {
  return solution_of(parsed(yaml), method);
}

/// The row must be within its own error of `exact`, and claim at most this relative error.
inline void check_row(const Solution& solution, const Quantity& quantity, double exact,
                      double relative_error = 1e-10) {
  const Computed row = row_of(solution, quantity);
  INFO(to_string(quantity.metric) << " " << row.note);
  REQUIRE(row.value);
  CAPTURE(*row.value, exact);
  CHECK(std::abs(*row.value - exact) <= row.error_estimate + 4e-16 * exact);
  CHECK(row.error_estimate <= relative_error * exact);
}

/// Every quantity that both give must be the same within their errors and an absolute `slack`. The
/// first must claim nine digits, and the second must have them for at least `least_rows`.
inline void check_same(const Solution& ours, const Solution& other, std::size_t least_rows,
                       double slack = 0) {
  std::size_t compared = 0;
  for (const Computed& row : ours.rows) {
    const Computed* match = find_row(other, row.quantity);
    if (match == nullptr || !match->value || !row.value) continue;
    CAPTURE(label(row.quantity), *row.value, *match->value);
    CHECK(std::abs(*row.value - *match->value) <=
          row.error_estimate + match->error_estimate + slack);
    CHECK(row.error_estimate <= 1e-9 * *row.value + slack);
    compared += *row.value > 0 && match->error_estimate <= 1e-9 * *row.value ? 1 : 0;
  }
  CHECK(compared >= least_rows);
}

}  // namespace switchq::test
