// Intervals are neither too narrow nor too wide, and warnings are earned.
#include "estimate/sample_moments.hpp"
#include "seeds.hpp"

namespace switchq {
namespace {

using enum Metric;

double half_width(const Estimate& row) { return (row.interval.high - row.interval.low) / 2; }

TEST_CASE("sample moments keep their digits far from zero") {
  const std::vector<double> values = {1e9, 1e9, 1e9 + 3};
  const sim::SampleMoments moments = sim::sample_moments(values);
  CHECK(moments.mean == 1e9 + 1);
  CHECK_THAT(moments.variance, WithinRel(3, 1e-6));
  CHECK_THAT(moments.skewness, WithinRel(std::sqrt(0.5), 1e-6));
  CHECK_THAT(sim::sample_covariance(values, std::vector<double>{2, 0, -2}), WithinRel(-3, 1e-6));
}

TEST_CASE("a system that seldom empties gets an interval as narrow as its spread") {
  // Erlang's C formula for 10 erlangs on 14 servers. Over seeds, the mean sojourn at this budget
  // has a standard deviation of 0.0018.
  const Simulation run = simulate(scenario_of(R"(
servers: 14
classes: [{arrival_rate: 3.333333333333, service: {dist: exponential, mean: 3}}]
measure: {times: [60]})",
                                              10'000'000));
  REQUIRE(run.estimator == "regenerative");
  check_estimate(run, {mean_sojourn, 0}, 3.130599, 0.001);
  CHECK(half_width(row_of(run, {mean_sojourn, 0})) < 1.5 * 1.96 * 0.0018);
  CHECK(half_width(row_of(run, {mean_number, 0})) < 2.2 * row_of(run, {mean_number, 0}).std_error);
  // Hardly any sojourn is this long, and the bound on them does not grow with the busy periods.
  CHECK(half_width(row_of(run, {sojourn_cdf, 0, 60.0})) < 2e-5);
}

TEST_CASE("so does a full room that seldom empties") {
  const Simulation run = simulate(
      scenario_of("classes: [{arrival_rate: 1.5, service: Exp(1), capacity: 16}]", 2'000'000));
  REQUIRE(run.estimator == "regenerative");
  const Estimate row = row_of(run, {mean_number, 0});
  check_estimate(run, row.quantity, 17 / (1 - std::pow(1.5, -17)) - 3, 0.002);
  CHECK(half_width(row) < 2.2 * row.std_error);
}

TEST_CASE("an everyday lognormal service carries no warning") {
  // Pollaczek and Khinchin.
  const Seeds seeds =
      over_seeds("classes: [{arrival_rate: 0.7, service: {dist: lognormal, mean: 1, sd: 2}}]",
                 10'000'000, {mean_sojourn, 0}, 41.0 / 6, 2);
  CHECK(seeds.reliable == 2);
  CHECK(seeds.missing == 0);
}

TEST_CASE("near saturation, the warning does not depend on whether a run was calm") {
  const std::string near_one = "classes: [{arrival_rate: 0.95, service: Exp(1)}]";
  const Seeds enough = over_seeds(near_one, 500'000, {mean_sojourn, 0}, 20, 60);
  CHECK(enough.reliable == 60);
  // 95% intervals miss more often than this once in 350 times.
  CHECK(enough.missing_at_95 <= 8);
  const Seeds too_short = over_seeds(near_one, 50'000, {mean_sojourn, 0}, 20, 40);
  CHECK(too_short.reliable == 0);
  check_estimate(too_short.another(), {throughput, 0}, 0.95);
}

TEST_CASE("a room that the queue seldom fills leaves the interval its longer arm") {
  // By insensitivity, the mean of M/M/1/30 at load 0.8.
  const double exact = 4 - 31 * std::pow(0.8, 31) / (1 - std::pow(0.8, 31));
  const Seeds seeds = over_seeds(R"(
    classes: [{arrival_rate: 0.8, service: {dist: gamma, shape: 0.5, rate: 0.5}}]
    discipline: processor_sharing
    capacity: 30
    run: {estimator: direct})",
                                 5000, {mean_number, 0}, exact, 1500);
  CHECK(seeds.reliable > 1400);
  CHECK(seeds.missing_at_95 < 0.07 * seeds.reliable);
}

TEST_CASE("a long switch that opens each busy period is not taken for saturation") {
  // M/M/1 with a setup time C: 1 / (1 − 0.3) + (C + 0.3 C² / 2) / (1 + 0.3 C).
  const Simulation run =
      simulate(scenario_of("classes: [{arrival_rate: 0.3, service: Exp(1), switchover: 100}]"));
  check_estimate(run, {mean_sojourn, 0}, 1 / 0.7 + 1600.0 / 31);
}

TEST_CASE("spare servers absorb a tail that one server would not") {
  const auto with_servers = [](int servers) {
    return row_of(
        simulate(scenario_of(fmt::format("{{servers: {}, classes: [{{arrival_rate: 0.4, "
                                         "service: {{dist: pareto, shape: 3.5, min: 1}}}}]}}",
                                         servers),
                             300'000)),
        {mean_sojourn, 0});
  };
  CHECK_THAT(with_servers(1).note, ContainsSubstring("variance is infinite"));
  CHECK(with_servers(8).reliable);
}

TEST_CASE("a wait that was never seen gets a bound, and no warning") {
  const Simulation run = simulate(
      scenario_of("{servers: 12, classes: [{arrival_rate: 1, service: Exp(1)}]}", 200'000));
  const Estimate row = row_of(run, {mean_wait, 0});
  CHECK(row.value == 0);
  CHECK(row.reliable);
  // Erlang's C formula gives 7.6e-11.
  CHECK(row.interval.high > 7.6e-11);
  CHECK(row.interval.high < 1e-3);
}

TEST_CASE("the bound on a wait that was never seen allows for the slow class that it is behind") {
  // The quick classes wait only while five of the first are present. From the Markov chain.
  const double exact = 9.01078e-4;
  const Seeds seeds =
      over_seeds(R"({servers: 5, capacity: 13, preemption: {service: loss}, classes: [
      {arrival_rate: 0.1, service: Exp(0.1)}, {arrival_rate: 0.05, service: Exp(75)},
      {arrival_rate: 25, service: Exp(75)}]})",
                 200'000, {mean_wait, 1}, exact);
  CHECK(seeds.reliable > 10);
  CHECK(seeds.missing == 0);
}

}  // namespace
}  // namespace switchq
