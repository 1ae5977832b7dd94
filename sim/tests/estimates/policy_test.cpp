// The rows and warnings under push-out, patience and the idle rules.
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;

void check_everybody_is_counted(const Simulation& run) {
  for (const CustomerCounts& of : run.counts) {
    CHECK(of.arrived > 0);
    CHECK(of.arrived ==
          of.served + of.refused + of.lost + of.pushed_out + of.abandoned + of.present);
  }
}

TEST_CASE("impatient customers do not pile up, whatever the load") {
  // With a patience as fast as the service, the number is that of M/M/∞: Poisson with mean 30.
  const Simulation run =
      simulate(scenario_of("classes: [{arrival_rate: 30, service: Exp(1), patience: Exp(1)}]"));
  CHECK(run.estimator == "steady_state");
  check_estimate(run, {mean_number, 0}, 30);
  check_estimate(run, {abandonment_probability, 0}, 29.0 / 30);
  check_estimate(run, {loss_probability}, 29.0 / 30);
  check_estimate(run, {mean_wait, 0}, 29.0 / 30);
  CHECK(run.counts[0].abandoned > 0);
  check_everybody_is_counted(run);
}

TEST_CASE("patience keeps a heavy tail from making the variance of a wait infinite") {
  const auto mean_wait_with = [](const std::string& more) {
    return row_of(simulate(scenario_of("classes: [{arrival_rate: 0.4, service: {dist: pareto, "
                                       "shape: 3.5, min: 1}" +
                                           more + "}]",
                                       300'000)),
                  {mean_wait, 0});
  };
  CHECK_FALSE(mean_wait_with("").reliable);
  CHECK(mean_wait_with(", patience: 2").reliable);
}

TEST_CASE("customers without any patience make a loss system, in which no time is spent waiting") {
  const Simulation run = simulate(
      scenario_of("classes: [{arrival_rate: 0.8, service: Exp(1), patience: 0}]", 100'000));
  check_estimate(run, {abandonment_probability, 0}, 0.8 / 1.8);
  check_estimate(run, {wait_probability, 0}, 0.8 / 1.8);
  check_estimate(run, {mean_wait, 0}, 0);
}

TEST_CASE("push-out is a part of the loss, which it leaves as it was") {
  // With equal exponential services the total number is that of M/M/1/3 at load 1.
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 0.5, service: Exp(1)}]
capacity: 3
push_out: true)",
                                              300'000));
  check_estimate(run, {loss_probability}, 0.25);
  check_estimate(run, {blocking_probability, 1}, 0.25);
  CHECK(value_of(run, {push_out_probability, 1}) > 0.05);
  CHECK(row_of(run, {push_out_probability, 0}).interval.high == 0);
  CHECK_THAT(value_of(run, {blocking_probability, 1}) + value_of(run, {push_out_probability, 1}),
             WithinRel(value_of(run, {loss_probability, 1}), 1e-12));
  check_everybody_is_counted(run);
}

TEST_CASE("a server that stays pays for no switch at the start of a block") {
  // Blocks of 40 arrivals that each began with a switch would have a far longer mean.
  const Simulation run = simulate(scenario_of(
      "{classes: [{arrival_rate: 0.3, service: Exp(1), switchover: 20}], idle: stay}", 10'000));
  check_estimate(run, {mean_sojourn, 0}, 1 / 0.7, 0.04);
  check_estimate(run, {busy_period_mean}, 1 / 0.7, 0.04);
  CHECK(value_of(run, {switching_probability, 0}) == 0);
}

TEST_CASE("a switch made ahead is neither idle time nor part of a busy period") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{name: a, arrival_rate: 0.2, service: 1, switchover: 1}, {arrival_rate: 0.1, service: 1}]
idle: {switch_to: a})",
                                              100'000));
  CHECK_THAT(value_of(run, {idle_probability}) + value_of(run, {switching_probability, 0}) +
                 value_of(run, {serving_probability, 0}) + value_of(run, {serving_probability, 1}),
             WithinAbs(1, 1e-9));
}

TEST_CASE("above an unstable class the server is never idle, so it cannot stay") {
  // Class 1 then sees M/M/1 with a setup time of 1.
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.3, service: Exp(1), switchover: 1}, {arrival_rate: 1, service: 1}]
idle: stay)",
                                              3'000'000),
                                  {.stability = {Stability::stable, Stability::unstable}});
  check_estimate(run, {mean_sojourn, 0}, 1 / 0.7 + 1.15 / 1.3);
}

}  // namespace
}  // namespace switchq
