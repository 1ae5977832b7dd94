// Unbounded rooms under `markov`.
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {

TEST_CASE("a cut chain agrees with the transforms within its own small error estimate") {
  const std::string rules = GENERATE("P11", "P22", "{service: loss}");
  CAPTURE(rules);
  const Scenario scenario = parsed(fmt::format(R"(
classes:
  - {{arrival_rate: 0.2, service: 'Er(2, 4)', switchover: Exp(8)}}
  - {{arrival_rate: 0.4, switchover: 'Er(2, 9)',
     service: {{dist: hyperexponential, probabilities: [0.3, 0.7], rates: [0.7, 4]}}}}
preemption: {}
measure: {{times: [], quantiles: []}})",
                                               rules));
  const Solution cut = solved(scenario, Method::markov);
  check_agreement(cut, solved(scenario, Method::transform), 50);
  check_accuracy(cut, 1e-9);
  CHECK(row_of(cut, {Metric::blocking_probability}).error_estimate == 0);
}

TEST_CASE("a cut chain gives M/M/n with preemptive priorities") {
  // With equal rates the first class is M/M/2 at load 0.5, and both together are one at 1.6.
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 1.1, service: Exp(1)}]
servers: 2)",
                                   Method::automatic);
  const auto number = [](double load) { return load / (1 - load * load / 4); };
  for (const auto& [k, exact] : {std::pair{0, number(0.5)}, {1, number(1.6) - number(0.5)}}) {
    const Computed row = row_of(solution, {Metric::mean_number, k});
    CHECK_THAT(row.value.value_or(0), WithinAbs(exact, row.error_estimate));
    CHECK(row.error_estimate < 1e-9);
  }
}

TEST_CASE("waits that would take too many states do not cost the other rows") {
  const Solution solution = solve(parsed(R"(
classes: [{arrival_rate: 40, service: Exp(1)}, {arrival_rate: 30, service: Exp(1)}]
servers: 100
capacity: 250)"),
                                  {Method::markov, {Metric::mean_wait, Metric::throughput}});
  CHECK_THAT(value_of(solution, Metric::throughput, 1), WithinRel(30, 1e-9));
  CHECK(find_row(solution, {Metric::mean_wait, 0}) != nullptr);
  CHECK(find_row(solution, {Metric::mean_wait, 1}) == nullptr);
  CHECK_THAT(solution.notes.at(0), ContainsSubstring("too many states"));
}

TEST_CASE("a cut counts the long queues of a rare slow phase") {
  const double chance = GENERATE(1e-3, 1e-9, 1e-21);
  const double slow = 0.1 / std::sqrt(chance);
  const Solution solution =
      solve(parsed(fmt::format("classes: [{{arrival_rate: 0.3, service: {{dist: hyperexponential, "
                               "probabilities: [{}, {}], rates: [{}, 1]}}}}]",
                               chance, 1 - chance, 1 / slow)),
            {Method::markov, {Metric::mean_wait}});
  // Pollaczek-Khinchine. The slow phase makes a hundredth of it, however rare it is.
  const double exact =
      0.3 * (chance * slow * slow + 1 - chance) / (1 - 0.3 * (chance * slow + 1 - chance));
  CAPTURE(chance, solution.notes);
  CHECK(solution.rows.empty() == (chance < 1e-20));
  for (const Computed& row : solution.rows) {
    CHECK_THAT(row.value.value_or(0), WithinAbs(exact, row.error_estimate));
    CHECK(row.error_estimate < 1e-5);
  }
}

TEST_CASE("unlimited servers hold a Poisson number") {
  const Solution solution = solved(
      "classes: [{arrival_rate: 6, service: 'Er(2, 4)'}]\nservers: unlimited", Method::markov);
  CHECK_THAT(value_of(solution, Metric::mean_number, 0), WithinRel(3, 1e-11));
  CHECK_THAT(value_of(solution, Metric::number_pmf, 0, 2.0), WithinRel(4.5 * std::exp(-3), 1e-11));
  CHECK_THAT(value_of(solution, Metric::busy_period_mean), WithinRel(std::expm1(3) / 6, 1e-11));
}

TEST_CASE("a cut never hides an unstable class") {
  SECTION("that is known to be so") {
    CHECK_THAT(
        verdict_of("classes: [{arrival_rate: 2, service: 'Er(2, 2)'}]\nservers: 2", Method::markov)
            .reason,
        ContainsSubstring("unstable"));
    const Solution solution = solved(R"(
classes: [{arrival_rate: 1, service: Exp(1)}, {arrival_rate: 1.1, service: Exp(1)}]
servers: 2)",
                                     Method::markov);
    CHECK_THAT(value_of(solution, Metric::mean_number, 0), WithinRel(4 / 3.0, 1e-10));
    CHECK_FALSE(row_of(solution, {Metric::mean_number, 1}).value);
    CHECK_FALSE(row_of(solution, {Metric::idle_probability}).value);
  }
  SECTION("that no rule settles, and that almost never starts to grow") {
    // The first class takes 0.6 of the server, and the second wants 0.5 from ten customers on.
    const Scenario scenario = parsed(R"(
classes:
  - {arrival_rate: 1.5, service: Exp(1), capacity: 1}
  - {arrival_rate: [1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 0.5], service: Exp(1)})");
    REQUIRE(stability(scenario)[1] == Stability::unknown);
    const Solution solution = solve(scenario, {Method::markov, {Metric::mean_number}});
    CHECK(solution.rows.empty());
    CHECK_THAT(solution.notes.at(0), ContainsSubstring("may be unstable"));
  }
}

}  // namespace switchq::test
