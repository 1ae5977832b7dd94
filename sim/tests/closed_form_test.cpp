// Estimates against textbook formulas and the reference scenarios.
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;

TEST_CASE("M/M/1") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1), volume: "U[0, 4]"}]
measure: {lst_points: [1], times: [2], quantiles: [0.5, 0.99], pgf_points: [[0.4]]})"));
  CHECK(run.estimator == "regenerative");
  CHECK(run.ending == Ending::complete);
  CHECK_THAT(static_cast<double>(run.arrivals), WithinRel(1e6, 0.01));
  const double busy_lst = 2.5 - std::sqrt(4.25);
  check_estimate(run, {busy_period_lst, whole, 1.0}, busy_lst);
  check_estimate(run, {class_period_lst, 0, 1.0}, busy_lst);
  check_estimate(run, {service_cycle_lst, 0, 1.0}, 0.5);
  check_estimate(run, {busy_period_mean}, 2);
  check_estimate(run, {busy_period_variance}, 12);
  check_estimate(run, {idle_probability}, 0.5);
  check_estimate(run, {mean_number, 0}, 1);
  check_estimate(run, {mean_sojourn, 0}, 2);
  check_estimate(run, {mean_volume}, 2);
  check_estimate(run, {throughput, 0}, 0.5);
  check_estimate(run, {number_pmf, 0, 0.0}, 0.5);
  check_estimate(run, {number_pmf, 0, 3.0}, 0.0625);
  check_estimate(run, {joint_pgf, whole, std::vector{0.4}}, 0.625);
  check_estimate(run, {sojourn_cdf, 0, 2.0}, 1 - std::exp(-1));
  check_estimate(run, {sojourn_quantile, 0, 0.5}, 2 * std::log(2));
  check_estimate(run, {sojourn_quantile, 0, 0.99}, 2 * std::log(100));
}

TEST_CASE("M/D/1 keeps its atoms") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 1, service: 0.3}]
measure: {times: [0.3], quantiles: [0.5]})"));
  check_estimate(run, {sojourn_cdf, 0, 0.3}, 0.7);
  check_estimate(run, {busy_period_cdf, whole, 0.3}, std::exp(-0.3));
  check_estimate(run, {sojourn_quantile, 0, 0.5}, 0.3);
}

TEST_CASE("services that take no time have sojourns of none") {
  const Simulation run = simulate(scenario_of("classes: [{arrival_rate: 1, service: 0}]", 10'000));
  CHECK(value_of(run, {sojourn_quantile, 0, 0.99}) == 0);
  CHECK(value_of(run, {idle_probability}) == 1);
}

TEST_CASE("a wait that hardly ever happens leaves the mean sojourn reliable") {
  const Simulation run =
      simulate(scenario_of("{classes: [{arrival_rate: 5, service: 1}], servers: 16}", 100'000));
  check_estimate(run, {mean_sojourn, 0}, 1, 1e-4);
}

TEST_CASE("mean sojourns of three classes, with and without preemption") {
  const std::string classes = R"(
classes:
  - &one {arrival_rate: 0.25, service: 'Er(3, 3)'}
  - *one
  - *one
)";
  // The mean residual work of one class is 0.25 × (4/3) / 2 = 1/6.
  const Simulation resume = simulate(scenario_of(classes));
  const Simulation none = simulate(scenario_of(classes + "preemption: {service: none}"));
  for (std::size_t k = 0; k < 3; ++k) {
    const double above = 0.25 * static_cast<double>(k);
    const double stretch = 1 / ((1 - above) * (0.75 - above));
    check_estimate(resume, {mean_sojourn, k}, 1 / (1 - above) + (above + 0.25) * 2 / 3 * stretch);
    check_estimate(resume, {busy_period_mean, k}, 1 / (0.75 - above));
    check_estimate(none, {mean_sojourn, k}, 1 + 0.5 * stretch);
  }
}

TEST_CASE("several servers: Erlang's formulas") {
  const std::string servers = "servers: 3\nclasses: [{arrival_rate: 2, service: ";
  check_estimate(simulate(scenario_of(servers + "'U[0, 2]'}]\ncapacity: 3")),
                 {blocking_probability}, 4.0 / 19);
  const Simulation waiting = simulate(scenario_of(servers + "Exp(1)}]"));
  check_estimate(waiting, {idle_probability}, 1.0 / 9);
  check_estimate(waiting, {mean_number, 0}, 2 + 8.0 / 9);
  check_estimate(waiting, {serving_probability, 0}, 2.0 / 3);
}

TEST_CASE("processor sharing depends on mean service times alone") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.2, service: 1}, {arrival_rate: 0.2, service: "U[0, 4]"}]
discipline: processor_sharing)"));
  check_estimate(run, {mean_sojourn, 0}, 2.5);
  check_estimate(run, {mean_sojourn, 1}, 5);
  check_estimate(run, {serving_probability, 1}, 0.4);
  check_estimate(run, {joint_pmf, whole, std::vector{1.0, 2.0}}, 0.4 * 3 * 0.2 * 0.16);
}

TEST_CASE("joint states that fit no grid are counted all the same") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.2, service: 1}, {arrival_rate: 0.2, service: 2}]
discipline: processor_sharing
measure: {joint_numbers: [[1, 1], [200, 200]]})"));
  check_estimate(run, {joint_pmf, whole, std::vector{1.0, 1.0}}, 0.4 * 2 * 0.2 * 0.4);
}

TEST_CASE("a two-state system from an empty start") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 1, service: Exp(3), capacity: 1}]
measure: {transient_times: [0.2, 1e9]})"));
  const double busy = (1 - std::exp(-0.8)) / 4;
  check_estimate(run, {transient_idle_probability, whole, 0.2}, 1 - busy);
  check_estimate(run, {transient_serving_probability, 0, 0.2}, busy);
  check_estimate(run, {transient_mean_number, 0, 0.2}, busy);
  CHECK_FALSE(row_of(run, {transient_idle_probability, whole, 1e9}).value);
}

TEST_CASE("the values of the reference scenarios") {
  const std::string name = GENERATE(
      "scheme-resume-resume", "scheme-resume-repeat", "scheme-resume-loss", "scheme-repeat-resume",
      "scheme-repeat-repeat", "scheme-repeat-loss", "scheme-bounded-times", "classes-20",
      "brandwajn-finite-rooms", "brandwajn-finite-source", "tikhonenko-erlang", "tikhonenko-mmn",
      "tikhonenko-sharing", "tikhonenko-priority", "volume-priority-repeat-loss",
      "volume-priority-resume-repeat", "volume-priority-resume-resume");
  INFO(name);
  Scenario scenario = read_scenario(source_file("scenarios/reference/" + name + ".yaml"));
  scenario.run.arrivals = 2'000'000;
  const Simulation run = simulate(scenario);
  for (const Expected& expected : scenario.expected) {
    if (expected.quantity.metric != traffic) check_estimate(run, expected.quantity, expected.value);
  }
}

}  // namespace
}  // namespace switchq
