// Systems that do not empty, and estimates that must not be trusted.
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;
using enum Stability;

double mm1_busy_lst(double rate, double s) {
  const double sum = 1 + rate + s;
  return (sum - std::sqrt(sum * sum - 4 * rate)) / (2 * rate);
}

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

TEST_CASE("cycles that nearly all lie in a few busy periods are flagged") {
  const Simulation run = simulate(scenario_of(
      "{classes: [{arrival_rate: 0.99, service: Exp(1)}], measure: {lst_points: [1]}}", 1000));
  CHECK(run.arrivals >= 1000);
  CHECK_THAT(row_of(run, {service_cycle_lst, 0, 1.0}).note, ContainsSubstring("independent"));
}

TEST_CASE("no loss observed gives an upper bound") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 40}]
run: {estimator: direct})",
                                              100'000));
  const Estimate row = row_of(run, {loss_probability, 0});
  CHECK(row.value == 0);
  CHECK(row.interval.low == 0);
  // None of about 50,000 busy periods had a loss.
  CHECK_THAT(row.interval.high, WithinRel(-std::log(0.025) / 50'000, 0.05));
}

TEST_CASE("an infinite variance is named, and spares what it does not touch") {
  const auto with_second_class = [](const std::string& service, const std::string& rule) {
    return simulate(scenario_of(fmt::format(R"(
classes: [{{arrival_rate: 0.3, service: Exp(1)}}, {{arrival_rate: 0.1, service: {}}}]
preemption: {{service: {}}}
measure: {{lst_points: [1]}})",
                                            service, rule),
                                300'000));
  };
  const auto is_named = [](const Simulation& run, const Quantity& quantity) {
    const Estimate row = row_of(run, quantity);
    return !row.reliable && row.note.find("variance is infinite") != std::string::npos;
  };
  const Simulation heavy = with_second_class("{dist: pareto, shape: 3, min: 1}", "resume");
  CHECK(is_named(heavy, {mean_sojourn, 1}));
  check_estimate(heavy, {mean_sojourn, 0}, 1 / 0.7);
  check_estimate(heavy, {idle_probability}, 0.55);
  CHECK(is_named(with_second_class("{dist: pareto, shape: 3, min: 1}", "none"), {mean_sojourn, 0}));

  const Simulation heavier = with_second_class("{dist: pareto, shape: 1.8, min: 1}", "resume");
  CHECK(is_named(heavier, {idle_probability}));
  CHECK(row_of(heavier, {busy_period_lst, whole, 1.0}).reliable);

  // E exp(4 × 0.3 B) is infinite for a service of rate 1, and finite for one of rate 2.
  CHECK(is_named(with_second_class("Exp(1)", "repeat_identical"), {mean_sojourn, 1}));
  CHECK_FALSE(is_named(with_second_class("Exp(2)", "repeat_identical"), {mean_sojourn, 1}));
}

TEST_CASE("a long service that the budget hardly ever draws is flagged") {
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 0.1, service: {dist: discrete, values: [1, 1e6], probabilities: "
      "[0.999999, 0.000001]}}]",
      100'000));
  CHECK_FALSE(row_of(run, {idle_probability}).reliable);
}

TEST_CASE("interruptions that the run never saw keep an interval open") {
  // One switch in a million is interrupted, and then lasts for a busy period of the first class.
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.1, service: Exp(1)}, {arrival_rate: 0.5, service: Exp(1), switchover: 1e-5}]
measure: {lst_points: [1]})",
                                              200'000));
  const Interval interval = row_of(run, {switch_cycle_lst, 1, 1.0}).interval;
  const double exact = std::exp(-1e-5 * (1 + 0.1 * (1 - mm1_busy_lst(0.1, 1))));
  CHECK(interval.low <= exact);
  CHECK(exact <= interval.high);
  CHECK(interval.high - interval.low < 1e-4);
}

TEST_CASE("a mean that rests on waits that the run never saw is flagged") {
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 1e-6, service: Exp(1)}, {arrival_rate: 1e-6, service: Exp(1e6)}]",
      200'000));
  CHECK_FALSE(row_of(run, {mean_sojourn, 1}).reliable);
  check_estimate(run, {mean_sojourn, 0}, 1 / (1 - 1e-6));
}

TEST_CASE("a congested regime that the run never reaches is flagged") {
  const auto mean_number_with = [](const std::string& settings) {
    return row_of(
        simulate(scenario_of(
            "{run: {estimator: direct}, classes: [{service: Exp(1), " + settings + "}]}", 200'000)),
        {mean_number, 0});
  };
  const std::string surge = "arrival_rate: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 2], capacity: ";
  const std::string thrashing = "arrival_rate: 0.1, service_speed: [1, 1, 1, 1, 1, 1, 1, 1, 0.03]";
  CHECK_THAT(mean_number_with(surge + "60").note, ContainsSubstring("congested regime"));
  CHECK_THAT(mean_number_with(thrashing).note, ContainsSubstring("congested regime"));
  CHECK(mean_number_with(surge + "10").reliable);
}

}  // namespace
}  // namespace switchq
