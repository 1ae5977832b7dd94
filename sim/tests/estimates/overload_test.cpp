// Systems that do not empty.
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;
using enum Stability;

TEST_CASE("an overloaded M/M/1 queue has a defective busy period and nothing stationary") {
  const Scenario scenario = scenario_of(R"(
classes: [{arrival_rate: 2, service: Exp(1)}]
measure: {lst_points: [0, 0.001, 0.5]})",
                                        4'000'000);
  const Simulation run = simulate(scenario, {.stability = {GENERATE(unknown, unstable)}});
  for (const double s : {0.0, 0.001, 0.5}) {
    check_estimate(run, {busy_period_lst, whole, s}, mm1_busy_lst(2, s));
    check_estimate(run, {class_period_lst, 0, s}, mm1_busy_lst(2, s));
  }
  for (const Quantity& quantity :
       {Quantity{mean_number, 0}, {busy_period_mean}, {idle_probability}}) {
    CHECK_FALSE(row_of(run, quantity).value);
    CHECK_THAT(row_of(run, quantity).note, ContainsSubstring("unstable"));
  }
}

TEST_CASE("Table I: all transforms, and the stationary results of the four stable classes") {
  Scenario scenario = read_scenario(source_file("scenarios/reference/mishkoy-table-1.yaml"));
  scenario.run.arrivals = 6'000'000;
  const Simulation run = simulate(scenario);
  for (const Expected& expected : scenario.expected) {
    check_estimate(run, expected.quantity, expected.value);
  }
  check_estimate(run, {serving_probability, 3}, 0.15);
  CHECK_FALSE(row_of(run, {mean_number, 4}).value);
}

TEST_CASE("without preemption, a saturated class still delays the one above") {
  // The server is always busy, and an exponential service has 1 left: (1 / (1 − 0.5)) + 1.
  const Scenario scenario = scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 1, service: Exp(1)}]
preemption: {service: none})",
                                        3'000'000);
  check_estimate(simulate(scenario, {.stability = {stable, unstable}}), {mean_sojourn, 0}, 3);
  check_estimate(simulate(scenario), {mean_sojourn, 0}, 3);
}

TEST_CASE("an overloaded finite system falls back to a warm-up, and says so") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 2, service: Exp(1), capacity: 100}]
measure: {lst_points: [0.5]})",
                                              2'000'000));
  CHECK(run.estimator == "steady_state");
  CHECK_THAT(run.notes.at(0), ContainsSubstring("warm-up"));
  check_estimate(run, {blocking_probability, 0}, 0.5);
  check_estimate(run, {mean_number, 0}, 99, 1e-4);
  check_estimate(run, {mean_sojourn, 0}, 99);
  check_estimate(run, {service_cycle_lst, 0, 0.5}, 1 / 1.5);
  check_estimate(run, {busy_period_lst, whole, 0.5}, mm1_busy_lst(2, 0.5));
  CHECK_FALSE(row_of(run, {busy_period_mean}).value);
  CHECK(row_of(run, {idle_probability}).interval.high > 0);
}

TEST_CASE("the cycles of the first unstable class have means and distribution functions") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 1, service: 1}]
measure: {times: [1]})"),
                                  {.metrics = {service_cycle_mean, service_cycle_cdf}});
  // A service of 1 is stretched by 1 / (1 − 0.5), and takes just 1 if nobody interrupts it.
  check_estimate(run, {service_cycle_mean, 1}, 2);
  check_estimate(run, {service_cycle_cdf, 1, 1.0}, std::exp(-0.5));
}

TEST_CASE("a hundred servers never empty, though they are stable") {
  const Simulation run =
      simulate(scenario_of("{classes: [{arrival_rate: 50, service: Exp(1)}], servers: 100}"));
  CHECK(run.estimator == "steady_state");
  check_estimate(run, {mean_number, 0}, 50, 0.005);
}

TEST_CASE("a system that cannot settle within the budget is flagged") {
  const std::string yaml = GENERATE(
      "classes: [{arrival_rate: 1.01, service: Exp(1), capacity: 100000}]",
      "classes: [{arrival_rate: 1e9, service: Exp(1), capacity: 5}]",
      // The second class needs e^100 attempts.
      "{classes: [{arrival_rate: 1, service: 0.1}, {arrival_rate: 1, service: 100, capacity: 3}], "
      "preemption: P12}");
  const Scenario scenario = scenario_of(yaml, 200'000);
  const Estimate row = row_of(simulate(scenario), {mean_number, scenario.classes.size() - 1});
  CHECK_FALSE(row.reliable);
  CHECK_THAT(row.note, ContainsSubstring("unreliable"));
}

}  // namespace
}  // namespace switchq
