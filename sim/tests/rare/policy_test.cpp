// Rare refusals, push-outs and lost volume under the policies. A value without a formula is that of
// the exact Markov chain.
#include "rare_testing.hpp"

namespace switchq {
namespace {

/// The share of time that M/M/1 with this many places is full.
double mm1_full(double load, int places) {
  return (1 - load) * std::pow(load, places) / (1 - std::pow(load, places + 1));
}

}  // namespace

TEST_CASE("splitting tells refusals from push-outs") {
  // The first class has the room to itself, and with equal services the total is that of M/M/1.
  const Simulation run = split_run(R"(
    classes: [{arrival_rate: 0.4, service: Exp(1), volume: 1},
              {arrival_rate: 0.1, service: Exp(1), volume: 1}]
    volume_limit: 36
    push_out: true)",
                                   4'000'000);
  const double full = mm1_full(0.5, 36);
  check_blocking(run, 0, mm1_full(0.4, 36));
  check_blocking(run, 1, full);
  check_estimate(run, {Metric::push_out_probability, 1}, 4 * (full - mm1_full(0.4, 36)), 0.1);
  check_estimate(run, {Metric::loss_probability, whole}, full, 0.1);
  check_estimate(run, {Metric::volume_loss_probability, whole}, full, 0.1);
}

TEST_CASE("splitting finds the refusals of a class that pushes out an overloaded one") {
  check_blocking(split_run(R"(
    classes: [{arrival_rate: 0.4, service: Exp(2), volume: 1},
              {arrival_rate: 0.7, service: Exp(1), volume: 2}]
    preemption: {service: none}
    volume_limit: 20
    push_out: true)",
                           3'000'000),
                 0, 1.1342634e-10);
}

TEST_CASE("splitting follows a threshold and the classes' own volume limits") {
  const Simulation reserved = split_run(R"(
    classes: [{arrival_rate: 0.2, service: Exp(1), volume: 1},
              {arrival_rate: 0.3, service: Exp(1), volume: 2, volume_threshold: 28}]
    volume_limit: 40)",
                                        1'500'000);
  check_blocking(reserved, 0, 4.1221066e-14);
  check_blocking(reserved, 1, 2.5788572e-5);

  const Simulation partitioned = split_run(R"(
    classes: [{arrival_rate: 0.2, service: Exp(1), volume: 1, volume_limit: 16},
              {arrival_rate: 0.2, service: Exp(1), volume: 2, volume_limit: 50}])",
                                           2'000'000);
  check_blocking(partitioned, 0, mm1_full(0.2, 16));
  check_blocking(partitioned, 1, 7.1700178e-12);
  check_estimate(partitioned, {Metric::volume_loss_probability, whole}, 6.5276385e-12, 0.1);
}

TEST_CASE("splitting lets the impatient leave") {
  double weight = 1;
  double total = 1;
  for (int n = 1; n <= 24; ++n) total += weight *= 0.9 / (1 + 0.125 * (n - 1));
  const Simulation run = split_run(
      "{classes: [{arrival_rate: 0.9, service: Exp(1), patience: Exp(0.125), volume: 1}], "
      "capacity: 24}",
      1'500'000);
  check_blocking(run, 0, weight / total);
  // Nearly all of the lost volume is that of the impatient, which the direct run counts.
  CHECK_THAT(value_of(run, {Metric::volume_loss_probability, 0}),
             WithinRel(value_of(run, {Metric::loss_probability, 0}), 1e-6));
}

TEST_CASE("splitting follows the idle strategies and a single line") {
  const std::string switching = R"(
    classes: [{arrival_rate: 0.2, service: Exp(1), switchover: Exp(5)},
              {arrival_rate: 0.2, service: Exp(1), switchover: Exp(5)}]
    capacity: 40
    idle: )";
  check_blocking(split_run(switching + "stay", 2'000'000), 0, 2.1907076e-16);
  check_blocking(split_run(switching + "{switch_to: \"1\"}", 2'000'000), 0, 2.2146448e-16);
  check_blocking(split_run(R"(
    classes: [{arrival_rate: 0.1, service: Exp(1)}, {arrival_rate: 0.2, service: Exp(1)}]
    discipline: fifo
    capacity: 22)",
                           1'500'000),
                 1, mm1_full(0.3, 22));
}

TEST_CASE("splitting weighs refusals by their volume") {
  // With Exp(1) volumes and the limit x, the held volume has an atom at 0 and the density
  // ρ exp(-(1 - ρ) y) beside it. A customer who finds the room r loses (r + 1) exp(-r) on average.
  const double load = 0.4;
  const double x = 30;
  const double tail = std::exp(-(1 - load) * x);
  const double lost = tail * (1 + (1 - std::exp(-load * x)) / load);
  check_estimate(
      split_run(
          "{classes: [{arrival_rate: 0.4, service: Exp(1), volume: Exp(1)}], volume_limit: 30}"),
      {Metric::volume_loss_probability, 0}, lost * (1 - load) / (1 - load * tail), 0.1);
}

TEST_CASE("splitting agrees with the direct run on measured pairs") {
  Scenario scenario = scenario_of(R"(
    classes:
      - {arrival_rate: 0.2, service: Exp(2), volume: Exp(1)}
      - {arrival_rate: 0.4, pairs: {service: [0.2, 3, 0.5, 1], volume: [1, 1, 2, 4]}}
    volume_limit: 10
    push_out: true)",
                                  600'000);
  const std::vector metrics{Metric::blocking_probability, Metric::push_out_probability,
                            Metric::volume_loss_probability};
  scenario.run.estimator = Estimator::direct;
  const Simulation direct = simulate(scenario, {.metrics = metrics});
  scenario.run.estimator = Estimator::rare_event;
  const Simulation split = simulate(scenario, {.metrics = metrics});
  for (const Metric metric : metrics) {
    const Estimate counted = row_of(direct, {metric, 1});
    const Estimate row = row_of(split, {metric, 1});
    INFO(to_string(metric));
    const double error = std::hypot(counted.std_error, row.std_error);
    CHECK(row.note == "estimated by splitting");
    CHECK(error < 0.06 * counted.value.value_or(0));
    CHECK_THAT(row.value.value_or(0), WithinAbs(counted.value.value_or(1), 4.5 * error));
  }
}

}  // namespace switchq
