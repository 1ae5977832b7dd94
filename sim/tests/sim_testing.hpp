// Shared by the simulator's tests.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>
#include <switchq/simulate.hpp>

#include "testing.hpp"

namespace switchq {

/// The class of a quantity about the whole system.
inline constexpr std::nullopt_t whole = std::nullopt;

inline Scenario scenario_of(const std::string& yaml, std::uint64_t arrivals = 1'000'000) {
  Scenario scenario = ScenarioFile::parse(yaml).scenario();
  if (!scenario.run.relative_error && !scenario.run.busy_periods) scenario.run.arrivals = arrivals;
  return scenario;
}

inline Estimate row_of(const Simulation& run, const Quantity& quantity) {
  const auto row = std::ranges::find(run.rows, quantity, &Estimate::quantity);
  INFO(to_string(quantity.metric));
  REQUIRE(row != run.rows.end());
  return *row;
}

inline double value_of(const Simulation& run, const Quantity& quantity) {
  return row_of(run, quantity).value.value_or(std::nan(""));
}

/// The estimate is trusted, has at most this relative standard error, and agrees with `exact`.
inline void check_estimate(const Simulation& run, const Quantity& quantity, double exact,
                           double most_relative_error = 0.02) {
  const Estimate row = row_of(run, quantity);
  INFO(fmt::format("{} of class {}: {} ± {} against {}; {}", to_string(quantity.metric),
                   quantity.customer_class.value_or(-1) + 1, value_of(run, quantity), row.std_error,
                   exact, row.note));
  REQUIRE(row.value);
  CHECK(row.reliable);
  CHECK(row.std_error <= most_relative_error * std::abs(exact));
  const Interval wide = interval_at(row, 1 - 1e-5);
  CHECK(wide.low <= exact);
  CHECK(exact <= wide.high);
}

/// With a service rate of 1.
inline double mm1_busy_lst(double rate, double s) {
  const double sum = 1 + rate + s;
  return (sum - std::sqrt(sum * sum - 4 * rate)) / (2 * rate);
}

inline void check_same_results(const Simulation& one, const Simulation& other) {
  CHECK(one.arrivals == other.arrivals);
  CHECK(std::ranges::equal(one.rows, other.rows, [](const Estimate& a, const Estimate& b) {
    return a.quantity == b.quantity && a.value == b.value && a.std_error == b.std_error &&
           a.interval.low == b.interval.low && a.interval.high == b.interval.high;
  }));
}

}  // namespace switchq
