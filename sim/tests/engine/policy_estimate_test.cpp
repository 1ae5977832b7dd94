// Estimates under the policies and arrival processes, against closed forms.
#include "sim_testing.hpp"

namespace switchq {
namespace {

TEST_CASE("push-out moves losses between equal classes, and leaves their total") {
  // With equal exponential services and unit volumes, the total number is that of M/M/1/5.
  const double loss = std::pow(0.9, 5) * 0.1 / (1 - std::pow(0.9, 6));
  const std::string rule = GENERATE("resume", "none");
  const Simulation run = simulate(scenario_of(R"(
classes:
  - {arrival_rate: 0.4, service: Exp(1), volume: 1}
  - {arrival_rate: 0.5, service: Exp(1), volume: 1}
volume_limit: 5
push_out: true
preemption: {service: )" + rule + "}",
                                              500'000));
  check_estimate(run, {Metric::loss_probability}, loss, 0.015);
  CHECK(value_of(run, {Metric::loss_probability, 0}) < loss / 4);
  CHECK(value_of(run, {Metric::push_out_probability, 1}) > loss / 2);
}

TEST_CASE("with patience as short as a service, the number present is Poisson") {
  // Erlang A with θ = μ is M/M/∞. Of its mean of 3, E (N − 2)+ = 1 + 5/e³ wait, and leave at
  // rate 1.
  const Simulation run = simulate(scenario_of(
      "{classes: [{arrival_rate: 3, service: Exp(1), patience: Exp(1)}], servers: 2}", 300'000));
  check_estimate(run, {Metric::mean_number, 0}, 3, 0.005);
  check_estimate(run, {Metric::abandonment_probability, 0}, (1 + 5 * std::exp(-3)) / 3, 0.005);
}

TEST_CASE("a constant patience gives the loss of M/M/1 with a bounded wait") {
  // The workload has the density p0 λ exp(−(μ − λ)x) up to the patience τ, and falls at rate μ
  // beyond it. So the loss is (1 − ρ) ρ e ÷ (1 − ρ² e), with e = exp(−(μ − λ)τ).
  const double e = std::exp(-0.2 * 2);
  check_estimate(simulate(scenario_of(
                     "classes: [{arrival_rate: 0.8, service: Exp(1), patience: 2}]", 300'000)),
                 {Metric::abandonment_probability, 0}, 0.2 * 0.8 * e / (1 - 0.64 * e), 0.01);
}

TEST_CASE("a periodic source gives the sojourn of D/M/1") {
  // It is 1 ÷ (1 − σ), where σ = exp(−2(1 − σ)).
  double sigma = 0;
  for (int i = 0; i < 100; ++i) sigma = std::exp(-2 * (1 - sigma));
  const Simulation run = simulate(
      scenario_of("classes: [{arrivals: {process: renewal, gap: 2}, service: Exp(1)}]", 300'000));
  CHECK(run.estimator == "regenerative");
  check_estimate(run, {Metric::mean_sojourn, 0}, 1 / (1 - sigma), 0.005);
  check_estimate(run, {Metric::wait_probability, 0}, sigma, 0.01);
  check_estimate(run, {Metric::idle_probability}, 0.5, 0.005);
}

TEST_CASE("two periodic sources are averaged over their offset") {
  // The second comes a uniform time after the first, and each holds the one place for a quarter.
  const Simulation run = simulate(scenario_of(R"(
classes:
  - {arrivals: {process: renewal, gap: 1}, service: 0.25}
  - {arrivals: {process: renewal, gap: 1}, service: 0.25}
capacity: 1
run: {estimator: direct})",
                                              300'000));
  CHECK(run.estimator == "steady_state");
  const Interval wide = interval_at(row_of(run, {Metric::blocking_probability}), 0.9999);
  CHECK(wide.low < 0.25);
  CHECK(wide.high > 0.25);
  CHECK(wide.high - wide.low < 0.4);
}

TEST_CASE("measured pairs keep a service with its volume") {
  // With a server for each, the mean volume is λ E[service × volume].
  const Simulation run = simulate(scenario_of(
      "{classes: [{arrival_rate: 0.5, pairs: {service: [1, 2, 6], volume: [1, 1, 10]}}], "
      "servers: unlimited}",
      200'000));
  check_estimate(run, {Metric::mean_volume}, 0.5 * 21, 0.005);
}

}  // namespace
}  // namespace switchq
