#include <algorithm>
#include <cmath>

#include <switchq/validate.hpp>

#include "testing.hpp"

using namespace switchq;

namespace {

const Quantity number{Metric::mean_number, 0};
const Quantity sojourn{Metric::mean_sojourn, 0};

/// With a normal error.
Estimate estimate(const Quantity& quantity, double value, double std_error) {
  return {.quantity = quantity,
          .value = value,
          .std_error = std_error,
          .shape = {.degrees_of_freedom = 1e9, .range = {0, INFINITY}}};
}

Computed exact(const Quantity& quantity, std::optional<double> value, double error = 0) {
  return {quantity, value, error, Method::markov};
}

Verdict row_verdict(const Estimate& simulated, const Computed& solved) {
  return compare({simulated}, {solved}).at(0).verdict;
}

/// Arrivals at rate 1/2 and service at rate 1.
Scenario single_queue() {
  return {.classes = {{.arrival_rate = {0.5}, .service = Exponential{1}}}};
}

Validation judged(const std::vector<Estimate>& estimates, const std::vector<Computed>& solved,
                  const std::vector<Expected>& expected = {}) {
  Scenario scenario = single_queue();
  scenario.expected = expected;
  return compare(scenario, {.rows = estimates, .arrivals = 1000}, {.rows = solved});
}

/// The values of `single_queue` with room for two: P(n) = 4/7, 2/7, 1/7.
Simulation room_for_two() {
  const std::pair<Quantity, double> values[] = {{{Metric::idle_probability}, 4.0 / 7},
                                                {{Metric::serving_probability, 0}, 3.0 / 7},
                                                {number, 4.0 / 7},
                                                {sojourn, 4.0 / 3},
                                                {{Metric::throughput, 0}, 3.0 / 7},
                                                {{Metric::blocking_probability, 0}, 1.0 / 7},
                                                {{Metric::loss_probability, 0}, 1.0 / 7},
                                                {{Metric::number_pmf, 0, 0.0}, 4.0 / 7},
                                                {{Metric::number_pmf, 0, 1.0}, 2.0 / 7}};
  Simulation simulation{.counts = {{.arrived = 700, .served = 599, .refused = 100, .present = 1}}};
  for (const auto& [quantity, value] : values) {
    simulation.rows.push_back(estimate(quantity, value, 1e-4));
  }
  return simulation;
}

Estimate& row_of(Simulation& simulation, Metric metric) {
  return *std::ranges::find(simulation.rows, metric,
                            [](const Estimate& row) { return row.quantity.metric; });
}

std::string broken_laws(const Scenario& scenario, const Simulation& simulation) {
  std::string names;
  for (const Identity& identity : compare(scenario, simulation, {}).identities) {
    if (identity.verdict == Verdict::disagree) names += to_string(identity.law);
  }
  return names;
}

}  // namespace

TEST_CASE("one row disagrees beyond 3.29 standard errors, the two-sided 1 in 1000") {
  CHECK(row_verdict(estimate(number, 1.0328, 0.01), exact(number, 1)) == Verdict::agree);
  CHECK(row_verdict(estimate(number, 1.0330, 0.01), exact(number, 1)) == Verdict::disagree);
  CHECK(row_verdict(estimate(number, 0.9670, 0.01), exact(number, 1)) == Verdict::disagree);
}

TEST_CASE("among 100 rows the limit is 4.417 standard errors, the two-sided 1 in 100,000") {
  std::vector<Estimate> estimates;
  estimates.reserve(100);
  for (int n = 0; n < 100; ++n) {
    estimates.push_back(estimate({Metric::number_pmf, 0, static_cast<double>(n)}, 0.5, 0.01));
  }
  const auto rows = compare(estimates, {exact(estimates.front().quantity, 0.54)});
  CHECK_THAT(rows.front().discrepancy.value(), WithinRel(4 / 4.41717, 1e-5));
  CHECK(rows.front().verdict == Verdict::agree);
  CHECK(rows.back().verdict == Verdict::no_reference);
}

TEST_CASE("one sighting of a rare state is not a near miss") {
  const auto rows = compare({estimate(number, 1e-6, 1e-6)}, {exact(number, 1e-8)});
  CHECK_THAT(rows.at(0).discrepancy.value(), WithinRel(0.99 / 3.29053, 1e-5));
}

TEST_CASE("the solver's error never becomes a disagreement") {
  CHECK(row_verdict(estimate(number, 1.1, 0.001), exact(number, 1, 0.1)) == Verdict::agree);
  CHECK(judged({estimate(number, 1.1, 0.001)}, {exact(number, 1, 0.1)}).verdict ==
        Verdict::inconclusive);
}

TEST_CASE("an unreliable estimate neither agrees nor disagrees") {
  Estimate row = estimate(number, GENERATE(1.0, 2.0), 0.001);
  row.reliable = false;
  row.note = "the variance is infinite";
  const Validation result = judged({row}, {exact(number, 1)});
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK_THAT(result.reason, ContainsSubstring("the variance is infinite"));
}

TEST_CASE("a finite estimate of an infinite value is not agreement") {
  const Validation result = judged({estimate(number, 1, 0.001), estimate(sojourn, 2, 0.001)},
                                   {exact(number, 1), exact(sojourn, std::nullopt)});
  CHECK(result.rows.at(1).verdict == Verdict::inconclusive);
  CHECK(result.verdict == Verdict::inconclusive);
}

TEST_CASE("agreement needs intervals that would show a 5% error in a main metric") {
  CHECK(judged({estimate(number, 1, 0.015)}, {exact(number, 1)}).verdict == Verdict::agree);
  const Validation coarse = judged({estimate(number, 1, 0.016)}, {exact(number, 1)});
  CHECK(coarse.verdict == Verdict::inconclusive);
  CHECK_THAT(coarse.reason, ContainsSubstring("--arrivals 2e3"));
  // 1.5 × (3.29 × 0.038 ÷ 0.05)² × 1000 arrivals are 9380.
  CHECK_THAT(judged({estimate(number, 1, 0.038)}, {exact(number, 1)}).reason,
             ContainsSubstring("--arrivals 1e4"));

  const Quantity loss{Metric::loss_probability};
  const auto with_coarse_loss = [&](double value) {
    return judged({estimate(number, 1, 0.001), estimate(loss, value, value / 10)},
                  {exact(number, 1), exact(loss, value)})
        .verdict;
  };
  CHECK(with_coarse_loss(1e-13) == Verdict::agree);
  CHECK(with_coarse_loss(0.1) == Verdict::inconclusive);
}

TEST_CASE("a coarse busy period stands in the way of agreement unless the system seldom empties") {
  const Quantity transform{Metric::busy_period_lst, {}, 1.0};
  const auto verdict_with = [&](double idle, double estimated) {
    return judged(
               {estimate(transform, estimated, 0.05), estimate(number, 1, 0.001)},
               {exact(transform, 0.5), exact({Metric::idle_probability}, idle), exact(number, 1)})
        .verdict;
  };
  CHECK(verdict_with(0.01, 0.5) == Verdict::inconclusive);
  CHECK(verdict_with(0, 0.5) == Verdict::inconclusive);
  CHECK(verdict_with(1e-4, 0.5) == Verdict::agree);
  CHECK(verdict_with(1e-4, 0.8) == Verdict::disagree);
}

TEST_CASE("a run that was cut short does not agree") {
  const Simulation simulation{.rows = {estimate(number, 1, 0.001)}, .ending = Ending::out_of_time};
  CHECK(compare(single_queue(), simulation, {{exact(number, 1)}}).verdict == Verdict::inconclusive);
}

TEST_CASE("expected values are held against the solver, or else the interval") {
  const std::vector simulated = {estimate(number, 1, 0.001)};
  const std::vector solved = {exact(number, 1)};
  CHECK(judged(simulated, solved, {{number, 1.0001, 2e-4}}).verdict == Verdict::agree);
  CHECK(judged(simulated, solved, {{number, 1.0001, 1e-5}}).verdict == Verdict::disagree);
  CHECK(judged(simulated, {}, {{number, 1.0001, 1e-5}}).verdict == Verdict::agree);
  CHECK(judged(simulated, {}, {{number, 1.01, 1e-5}}).verdict == Verdict::disagree);
  CHECK(judged({estimate(number, 1, 0.1)}, {}, {{number, 1, 0}}).verdict == Verdict::inconclusive);
  CHECK(judged(simulated, {}).verdict == Verdict::no_reference);
}

TEST_CASE("an expected value that nothing can check does not pass") {
  const Validation result =
      judged({estimate(number, 1, 0.001)}, {exact(number, 1)}, {{{Metric::traffic, 0}, 0.5, 0}});
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK_THAT(result.reason, ContainsSubstring("traffic"));
}

TEST_CASE("a misprint passes only when both sides refute it") {
  const auto verdict_on = [](double printed) {
    return judged({estimate(number, 1, 0.001)}, {exact(number, 1)},
                  {{number, printed, 1e-6, true}, {number, 1, 1e-6}})
        .verdict;
  };
  CHECK(verdict_on(1.1) == Verdict::agree);
  CHECK(verdict_on(1.001) == Verdict::inconclusive);
  CHECK(verdict_on(1) == Verdict::disagree);
}

TEST_CASE("the gravest verdict speaks for several scenarios") {
  using enum Verdict;
  CHECK(overall_verdict({{.verdict = agree}, {.verdict = agree}}) == agree);
  CHECK(overall_verdict({{.verdict = agree}, {.verdict = no_reference}}) == no_reference);
  CHECK(overall_verdict({{.verdict = disagree}, {.verdict = inconclusive}}) == disagree);
}

TEST_CASE("each identity can fail, with no solver") {
  Scenario scenario = single_queue();
  scenario.capacity = 2;
  Simulation simulation = room_for_two();
  CHECK(compare(scenario, simulation, {}).identities.size() == 4);
  CHECK(broken_laws(scenario, simulation).empty());

  SECTION("customer counts") {
    ++simulation.counts[0].served;
    CHECK(broken_laws(scenario, simulation) == "customer_counts");
  }
  SECTION("flow balance") {
    *row_of(simulation, Metric::throughput).value *= 1.01;
    CHECK(broken_laws(scenario, simulation) == "flow_balance");
  }
  SECTION("Little's law") {
    *row_of(simulation, Metric::mean_sojourn).value *= 1.01;
    CHECK(broken_laws(scenario, simulation) == "littles_law");
  }
  SECTION("time shares") {
    *row_of(simulation, Metric::idle_probability).value *= 0.99;
    CHECK(broken_laws(scenario, simulation) == "time_shares");
  }
  CHECK(compare(scenario, simulation, {}).verdict == Verdict::disagree);
}

TEST_CASE("the identities of waiting and of impatience can fail") {
  // With patience of rate 1, the second customer leaves at rate 2: P(n) = 8/13, 4/13, 1/13.
  Scenario scenario = single_queue();
  scenario.capacity = 2;
  scenario.classes[0].patience = Exponential{1};
  Simulation simulation{.counts = {{.arrived = 13, .served = 10, .refused = 1, .abandoned = 2}}};
  for (const auto& [metric, value] : {std::pair(Metric::serving_probability, 5.0 / 13),
                                      {Metric::mean_number, 6.0 / 13},
                                      {Metric::blocking_probability, 1.0 / 13},
                                      {Metric::mean_wait, 1.0 / 6},
                                      {Metric::abandonment_probability, 2.0 / 13}}) {
    simulation.rows.push_back(estimate({metric, 0}, value, 1e-4));
  }
  CHECK(compare(scenario, simulation, {}).identities.size() == 3);
  CHECK(broken_laws(scenario, simulation).empty());

  SECTION("counts") {
    simulation.counts[0].pushed_out = 1;
    CHECK(broken_laws(scenario, simulation) == "customer_counts");
  }
  SECTION("waits") {
    *row_of(simulation, Metric::serving_probability).value *= 1.01;
    CHECK(broken_laws(scenario, simulation) == "littles_law_for_waits");
  }
  SECTION("abandonment") {
    *row_of(simulation, Metric::abandonment_probability).value *= 1.01;
    CHECK(broken_laws(scenario, simulation) == "abandonment_rate");
  }
}

TEST_CASE("identities follow an arrival rate that depends on the queue") {
  Scenario scenario = single_queue();
  scenario.classes[0].arrival_rate = {0.5, 0.5, 0};
  Simulation simulation = room_for_two();
  row_of(simulation, Metric::blocking_probability).value = 0;
  row_of(simulation, Metric::loss_probability).value = 0;
  CHECK(broken_laws(scenario, simulation).empty());
  scenario.classes[0].arrival_rate = {0.5, 0.45, 0};
  CHECK(broken_laws(scenario, simulation) == "flow_balance");
}

TEST_CASE("identities leave out what they cannot judge") {
  Scenario scenario = single_queue();
  Simulation simulation = room_for_two();
  Estimate& idle = row_of(simulation, Metric::idle_probability);
  idle.value = 0.1;
  SECTION("several servers") { scenario.servers = 2; }
  SECTION("a null row") { idle.value.reset(); }
  SECTION("an unreliable row") { idle.reliable = false; }
  CHECK(broken_laws(scenario, simulation).empty());
}
