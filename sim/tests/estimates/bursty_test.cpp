// The rows and warnings where arrivals are not Poisson.
#include "seeds.hpp"
#include "trust/burstiness.hpp"

namespace switchq {
namespace {

using enum Metric;

/// The root σ of G/M/1 with a service rate of 1, for gaps with this transform.
template <class Transform>
double gm1_root(Transform gap_lst) {
  double root = 0;
  for (int i = 0; i < 2000; ++i) root = gap_lst(1 - root);
  return root;
}

TEST_CASE("periodic arrivals do not see time averages") {
  const Simulation run = simulate(
      scenario_of("classes: [{arrivals: {process: renewal, gap: 2}, service: Exp(1)}]", 300'000));
  const double root = gm1_root([](double s) { return std::exp(-2 * s); });
  CHECK(run.estimator == "regenerative");
  check_estimate(run, {idle_probability}, 0.5);
  check_estimate(run, {wait_probability, 0}, root);
  check_estimate(run, {mean_sojourn, 0}, 1 / (1 - root));
}

TEST_CASE("short blocks of a renewal process have no bias from their start") {
  // Blocks of 20 arrivals. One that began with a stationary gap would be 9% too long.
  const Simulation run =
      simulate(scenario_of(R"(classes: [{service: Exp(1), arrivals: {process: renewal,
      gap: {dist: hyperexponential, probabilities: [0.9, 0.1], rates: [0.25, 0.015625]}}}])",
                           5000));
  check_estimate(run, {throughput, 0}, 0.1, 0.05);
}

TEST_CASE("two periodic sources have no regeneration point, and get a warm-up") {
  // The second source comes at a uniform offset u of 4 after the first. It is done after 1 if
  // 1 ≤ u ≤ 3, after 2 − u if u < 1, and after 2 if u > 3.
  const Simulation run = simulate(scenario_of(R"(classes:
  - {arrivals: {process: renewal, gap: 4}, service: 1}
  - {arrivals: {process: renewal, gap: 4}, service: 1})",
                                              300'000));
  CHECK(run.estimator == "steady_state");
  check_estimate(run, {mean_sojourn, 0}, 1);
  check_estimate(run, {mean_sojourn, 1}, (2 + 1.5 + 2) / 4, 0.06);
  CHECK(row_of(run, {busy_period_mean}).value);
}

TEST_CASE("an unstable class still moves the phases that it shares with the class above") {
  // Class 1 comes only in the first phase, which only arrivals of class 2 enter and leave.
  const Simulation run = simulate(scenario_of(R"(
classes: [{service: Exp(1)}, {service: 1}]
marked_arrivals: {d0: [[-3.8, 0], [0, -1]], d1: {"1": [[0.8, 0], [0, 0]], "2": [[0, 3], [1, 0]]}})",
                                              100'000),
                                  {.stability = {Stability::stable, Stability::unstable}});
  check_estimate(run, {throughput, 0}, 0.8 / 4);
}

TEST_CASE("a system with nothing random stays within the allowance for rounding") {
  const Simulation run =
      simulate(scenario_of("classes: [{arrivals: {process: renewal, gap: 0.3}, service: 0.1}]"));
  CHECK_THAT(value_of(run, {idle_probability}), WithinRel(2.0 / 3, 1e-11));
  CHECK_THAT(value_of(run, {mean_sojourn, 0}), WithinRel(0.1, 1e-11));
}

TEST_CASE("the dispersion and memory of an interrupted Poisson process, in batches") {
  const auto burstiness = [](const std::string& more) {
    return sim::burstiness_of(
        resolve(scenario_of(R"(classes: [{service: 0.01, arrivals: {process: mmpp,
        rates: [0, 2], generator: [[-0.1, 0.1], [0.4, -0.4]]})" +
                            more + "}]")),
        0);
  };
  // 1 + 2 λ a / (a + b)², for the rate λ while on, which ends at the rate a and begins at b.
  const sim::Burstiness single = burstiness("");
  CHECK_THAT(single.dispersion, WithinRel(1 + 2 * 2 * 0.4 / 0.25, 1e-12));
  CHECK_THAT(single.memory, WithinRel(2, 1e-12));
  CHECK_THAT(single.phases.at(1).mean_stay, WithinRel(2.5, 1e-12));
  CHECK_THAT(burstiness(", batch: 3").dispersion, WithinRel(3 * single.dispersion, 1e-12));
}

TEST_CASE(
    "a burst or pause that the budget hardly ever meets is flagged, and a common one is not") {
  const auto [rare, common, quantity] = GENERATE(table<std::string, std::string, Quantity>({
      {"arrivals: {process: mmpp, rates: [0.3, 5], generator: [[-1e-6, 1e-6], [0.01, -0.01]]}",
       "arrivals: {process: mmpp, rates: [0.3, 2], generator: [[-0.02, 0.02], [0.3, -0.3]]}",
       {mean_sojourn, 1}},
      {"arrival_rate: 0.3, batch: {dist: discrete, values: [1, 500], probabilities: [0.999999, "
       "1e-6]}",
       "arrival_rate: 0.2, batch: {dist: discrete, values: [1, 5], probabilities: [0.9, 0.1]}",
       {mean_wait, 1}},
      {"arrivals: {process: renewal, gap: {dist: discrete, values: [3, 1e6], probabilities: "
       "[0.999999, 1e-6]}}",
       "arrivals: {process: renewal, gap: {dist: discrete, values: [3, 30], probabilities: [0.9, "
       "0.1]}}",
       {throughput, 1}},
  }));
  const auto with = [](const std::string& arrivals) {
    return simulate(scenario_of(
        "classes: [{arrival_rate: 0.1, service: Exp(1)}, {service: Exp(1), " + arrivals + "}]",
        200'000));
  };
  CAPTURE(rare);
  const Simulation run = with(rare);
  CHECK_THAT(row_of(run, quantity).note, ContainsSubstring("bursts or pauses"));
  check_estimate(run, {mean_sojourn, 0}, 1 / 0.9);
  CHECK(row_of(with(common), quantity).reliable);
}

}  // namespace
}  // namespace switchq
