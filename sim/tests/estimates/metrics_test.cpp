// Waits, cycles, volumes and the transient joint law, against closed forms.
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;

TEST_CASE("the waits and the sojourn variance of M/M/1") {
  const Simulation run = simulate(
      scenario_of("{classes: [{arrival_rate: 0.6, service: Exp(1)}], "
                  "measure: {times: [0, 2], quantiles: [0.3, 0.9]}}"),
      {.metrics = {mean_wait, wait_probability, wait_cdf, wait_quantile, sojourn_variance}});
  // P(wait > t) = 0.6 exp(−0.4 t), and the sojourn is exponential with rate 0.4.
  check_estimate(run, {mean_wait, 0}, 1.5);
  check_estimate(run, {wait_probability, 0}, 0.6);
  check_estimate(run, {wait_cdf, 0, 0.0}, 0.4);
  check_estimate(run, {wait_cdf, 0, 2.0}, 1 - 0.6 * std::exp(-0.8));
  check_estimate(run, {wait_quantile, 0, 0.9}, std::log(6) / 0.4);
  check_estimate(run, {wait_quantile, 0, 0.3}, 0);
  check_estimate(run, {sojourn_variance, 0}, 6.25, 0.03);
}

TEST_CASE("a wait ends when the service first begins") {
  // The waits of preemptive resume: R_k / ((1 − ρ_1..k−1)(1 − ρ_1..k)), with R = Σ λ E B² / 2.
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 0.3, service: Exp(1)}, {arrival_rate: 0.2, service: 2}]"));
  check_estimate(run, {mean_wait, 0}, 0.3 / 0.7);
  check_estimate(run, {mean_wait, 1}, 0.7 / (0.7 * 0.3));
  check_estimate(run, {wait_probability, 1}, 0.7);
}

TEST_CASE("where the rules settle whether a customer waits, the row is certain") {
  const auto [yaml, share] = GENERATE(table<std::string, double>({
      {"{servers: 2, capacity: 2, classes: [{arrival_rate: 1, service: 1}]}", 0},
      {"{discipline: processor_sharing, classes: [{arrival_rate: 0.5, service: 1}]}", 0},
      {"{servers: unlimited, classes: [{arrival_rate: 2, service: 1}]}", 0},
      {"classes: [{arrival_rate: 0.5, service: 1, switchover: Exp(9)}]", 1},
  }));
  const Estimate row = row_of(simulate(scenario_of(yaml, 1000), {.metrics = {wait_probability}}),
                              {wait_probability, 0});
  CHECK(row.interval.low == share);
  CHECK(row.interval.high == share);
}

TEST_CASE("the means and distribution functions of cycles and levels") {
  const Simulation run = simulate(
      scenario_of(R"(
classes: [{arrival_rate: 0.25, service: 1}, {arrival_rate: 0.1, service: 2, switchover: 0.5}]
measure: {times: [0.5, 1.5, 2]})"),
      {.metrics = {service_cycle_mean, switch_cycle_mean, class_period_mean, service_cycle_cdf,
                   switch_cycle_cdf, class_period_cdf, busy_period_cdf}});
  // Class 1 stretches every time by 1 / 0.75, and each of its busy periods costs a switch back.
  const double cycle = 2 * (1 + 0.25 * 0.5) / 0.75;
  check_estimate(run, {switch_cycle_mean, 1}, 0.5 / 0.75);
  check_estimate(run, {service_cycle_mean, 1}, cycle);
  check_estimate(run, {class_period_mean, 1}, cycle / (1 - 0.1 * cycle));
  // The shortest ones are those in which nobody comes.
  check_estimate(run, {switch_cycle_cdf, 1, 0.5}, std::exp(-0.25 * 0.5));
  check_estimate(run, {service_cycle_cdf, 1, 2.0}, std::exp(-0.25 * 2));
  check_estimate(run, {class_period_cdf, 1, 2.0}, std::exp(-0.35 * 2));
  check_estimate(run, {busy_period_cdf, 0, 1.5}, std::exp(-0.25));
  CHECK(row_of(run, {switch_cycle_mean, 0}).interval.high == 0);
}

TEST_CASE("the class period with its switch") {
  const auto with_switch = [](const std::string& time) {
    return simulate(scenario_of("{measure: {lst_points: [0.4]}, classes: [{arrival_rate: 0.5, "
                                "service: Exp(1), switchover: " +
                                    time + "}]}",
                                300'000),
                    {.metrics = {class_period_with_switch_lst}});
  };
  // Each customer who comes during the switch adds a busy period of M/M/1.
  const double period = mm1_busy_lst(0.5, 0.4);
  const Quantity quantity{class_period_with_switch_lst, 0, 0.4};
  check_estimate(with_switch("2"), quantity, std::exp(-2 * (0.4 + 0.5 * (1 - period))) * period);
  check_estimate(with_switch("0"), quantity, period);
}

TEST_CASE("the law of the volume held, alone and with the number") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1), volume: Exp(1)}]
measure: {volumes: [0, 2], numbers_up_to: 2})"),
                                  {.metrics = {volume_cdf, number_volume_cdf}});
  // A geometric number of exponential volumes.
  check_estimate(run, {volume_cdf, whole, 0.0}, 0.5);
  check_estimate(run, {volume_cdf, whole, 2.0}, 1 - 0.5 * std::exp(-1));
  check_estimate(run, {number_volume_cdf, whole, std::vector{0.0, 2.0}}, 0.5);
  check_estimate(run, {number_volume_cdf, whole, std::vector{2.0, 2.0}},
                 (1 - 3 * std::exp(-2)) / 8);
}

TEST_CASE("three volumes of 0.1 are within 0.3") {
  const Simulation run = simulate(scenario_of("{classes: [{arrival_rate: 0.5, service: Exp(1), "
                                              "volume: 0.1}], measure: {volumes: [0.3]}}",
                                              300'000),
                                  {.metrics = {volume_cdf}});
  check_estimate(run, {volume_cdf, whole, 0.3}, 1 - std::pow(0.5, 4));
}

TEST_CASE("the volume lost weighs each loss by its size") {
  // One place, which is taken a third of the time, and which volumes of 3 never fit.
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 1, service: Exp(1), volume: {dist: discrete, values: [1, 3], probabilities: [0.5, 0.5]}}]
volume_limit: 1)",
                                              300'000),
                                  {.metrics = {volume_loss_probability}});
  check_estimate(run, {volume_loss_probability, 0}, (1.0 / 3 + 3) / 4);
  check_estimate(run, {volume_loss_probability}, (1.0 / 3 + 3) / 4);
}

TEST_CASE("the transient joint law of two classes on unlimited servers") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 1, service: Exp(1)}, {arrival_rate: 0.5, service: 3}]
servers: unlimited
measure: {transient_times: [1], pgf_points: [[0.5, 0.2]], joint_numbers: [[1, 0]]})",
                                              300'000),
                                  {.metrics = {transient_joint_pgf, transient_joint_pmf}});
  // The numbers are independent and Poisson.
  const double first = 1 - std::exp(-1);
  check_estimate(run, {transient_joint_pgf, whole, std::vector{1.0, 0.5, 0.2}},
                 std::exp(-0.5 * first - 0.8 * 0.5));
  check_estimate(run, {transient_joint_pmf, whole, std::vector{1.0, 1.0, 0.0}},
                 first * std::exp(-first - 0.5));
}

}  // namespace
}  // namespace switchq
