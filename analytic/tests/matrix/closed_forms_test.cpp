// `matrix_transform` against closed forms, far into the tails.
#include <cmath>
#include <memory>
#include <vector>

#include <fmt/format.h>

#include "matrix_transform/poisson_counts.hpp"
#include "support.hpp"

namespace switchq::test {
namespace {

Solution one_class(double rate, const std::string& service, int capacity) {
  return solution_of(fmt::format("classes: [{{arrival_rate: {}, service: {}}}]\ncapacity: {}", rate,
                                 service, capacity));
}

TEST_CASE("the events within an exponential time are geometric, tails included") {
  for (const double rate : {1e-3, 1.0, 300.0}) {
    const auto counts = analytic::matrix::poisson_counts(Exponential{1}, 0, rate, 64);
    const double ratio = rate / (1 + rate);
    for (const int j : {0, 1, 20, 63}) {
      const double tail = std::pow(ratio, j);
      CHECK_THAT(counts.exactly[j], WithinRel(tail / (1 + rate), 1e-13));
      CHECK_THAT(counts.at_least[j], WithinRel(tail, 1e-13));
      CHECK_THAT(counts.excess[j], WithinRel(tail * rate, 1e-13));
      CHECK_THAT(counts.excess_pairs[j], WithinRel(tail * rate * rate, 1e-13));
    }
  }
}

TEST_CASE("a shifted time counts as many events as the same law moved") {
  const auto shifted = analytic::matrix::poisson_counts(Uniform{0, 2}, 3, 5, 24);
  const auto moved = analytic::matrix::poisson_counts(Uniform{3, 5}, 0, 5, 24);
  for (const int j : {0, 10, 23}) {
    CHECK_THAT(shifted.exactly[j], WithinRel(moved.exactly[j], 1e-13));
    CHECK_THAT(shifted.excess[j], WithinRel(moved.excess[j], 1e-13));
    CHECK_THAT(shifted.excess_pairs[j], WithinRel(moved.excess_pairs[j], 1e-13));
  }
}

TEST_CASE("M/M/1/K keeps the digits of a loss of 1e-15, and of 1e-150") {
  for (const int capacity : {49, 500}) {
    const long double full = std::pow(0.5L, capacity);
    check_row(one_class(0.5, "Exp(1)", capacity), {Metric::blocking_probability},
              static_cast<double>(full / (2 - full)));
  }
}

TEST_CASE("an overloaded room may leave the range of a double") {
  // The system is empty for 3^-1000 of the time, and the free places are geometric.
  const Solution solution = one_class(3, "Exp(1)", 1000);
  check_row(solution, {Metric::blocking_probability}, 2.0 / 3);
  check_row(solution, {Metric::mean_number, 0}, 999.5);
  CHECK_FALSE(row_of(solution, {Metric::busy_period_mean}).value);
}

TEST_CASE("long queues that lie beyond a very unlikely stretch are found") {
  // The weights fall to 1e-330 over 33 places, and then rise tenfold for 350.
  Scenario scenario = parsed("classes: [{arrival_rate: 1, service: Exp(1)}]\ncapacity: 383");
  scenario.classes[0].arrival_rate.assign(33, 1e-10);
  scenario.classes[0].arrival_rate.push_back(10);
  check_row(solve(scenario, {Method::matrix_transform, {Metric::mean_number}}),
            {Metric::mean_number, 0}, 383 - 1.0 / 9);
}

TEST_CASE("M/D/1 in a large room has the moments of Pollaczek, Khinchin and Takacs") {
  const Solution solution = one_class(0.9, "1", 400);
  check_row(solution, {Metric::mean_wait, 0}, 0.9 / (2 * (1 - 0.9)));
  check_row(solution, {Metric::wait_probability, 0}, 0.9);
  check_row(solution, {Metric::busy_period_variance}, 0.9 / std::pow(1 - 0.9, 3));
}

TEST_CASE("services that take no time leave the system empty") {
  const Solution solution = one_class(1, "0", 3);
  check_row(solution, {Metric::idle_probability}, 1);
  check_row(solution, {Metric::busy_period_variance}, 0);
}

TEST_CASE("a wait in very light load keeps its digits") {
  check_row(one_class(1e-9, "1", 5), {Metric::mean_wait, 0}, 1e-9 / (2 * (1 - 1e-9)));
}

// With two places a busy period is a run of services, which ends with the first that sees no
// arrival. The two integrals E exp(-B) and E B exp(-B) are from mpmath's `expint`.
TEST_CASE("heavy tails in M/G/1/2 give the closed forms") {
  struct Case {
    double shape;
    double quiet;
    double quiet_time;
  };
  for (const auto [shape, quiet, quiet_time] :
       {Case{1.05, 0.33538033420052338, 0.28470784178771555},
        Case{1.5, 0.39768974542335145, 0.31326137143392296},
        Case{2.05, 0.44682573866476514, 0.32739508814812996},
        Case{3.5, 0.51173717746499684, 0.33177718786672806}}) {
    CAPTURE(shape);
    const Solution solution =
        one_class(1, fmt::format("{{dist: pareto, shape: {}, min: 0.5}}", shape), 2);
    const double mean = 0.5 * shape / (shape - 1);
    check_row(solution, {Metric::busy_period_mean}, mean / quiet);
    check_row(solution, {Metric::blocking_probability}, 1 - 1 / (quiet + mean));
    if (shape <= 2) {
      CHECK_THAT(row_of(solution, {Metric::busy_period_variance}).note,
                 ContainsSubstring("infinite"));
      continue;
    }
    const double square =
        (0.25 * shape / (shape - 2) + 2 * (mean - quiet_time) * mean / quiet) / quiet;
    check_row(solution, {Metric::busy_period_variance}, square - mean * mean / (quiet * quiet));
  }
}

TEST_CASE("measured times count as the discrete law of their values") {
  auto values = std::make_shared<std::vector<double>>();
  for (int i = 0; i < 5000; ++i) values->push_back(0.2 + i * 2e-4);
  double quiet = 0;
  for (const double value : *values) quiet += std::exp(-value) / 5000;
  Scenario scenario = parsed("classes: [{arrival_rate: 1, service: 1}]\ncapacity: 2");
  scenario.classes[0].service = Empirical{values};
  const Computed row = row_of(solution_of(scenario), {Metric::busy_period_mean});
  CHECK_THAT(row.value.value_or(0), WithinRel(0.6999 / quiet, 1e-12));
}

TEST_CASE("a finite room whose server stays with its only class has no switches") {
  const Solution solution = solution_of(R"(
classes: [{arrival_rate: 0.5, service: 2, switchover: {dist: pareto, shape: 1.5, min: 1}}]
capacity: 1
idle: stay)");
  check_row(solution, {Metric::blocking_probability}, 0.5);
  CHECK(row_of(solution, {Metric::switching_probability, 0}).value == 0);
  CHECK(row_of(solution, {Metric::wait_probability, 0}).value == 0);
  CHECK(row_of(solution, {Metric::busy_period_variance}).value.value_or(1) < 1e-12);
}

}  // namespace
}  // namespace switchq::test
