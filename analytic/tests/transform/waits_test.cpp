// Waits under every order of service, and the rule `none` with switchovers.
#include <fmt/format.h>

#include "support.hpp"

namespace switchq::analytic::transform::test {
namespace {

Scenario three_classes(const std::string& rules) {
  return scenario_of(R"(
classes:
  - {arrival_rate: 0.15, service: Exp(2), switchover: Exp(5)}
  - {arrival_rate: 0.1, service: 'Er(2, 3)', switchover: 'Er(2, 8)'}
  - {arrival_rate: 0.1, service: Exp(1.5), switchover: Exp(4)}
measure: {lst_points: [0.01, 2], numbers_up_to: 20}
preemption: )" + rules);
}

/// Checks every row of the chain that the transforms give too, and returns how many there were.
int check_against_chain(const Solution& solution, const Solution& chain, double tolerance) {
  int compared = 0;
  for (const Computed& row : solution.rows) {
    const auto other = std::ranges::find(chain.rows, row.quantity, &Computed::quantity);
    if (!row.value || other == chain.rows.end() || !other->value) continue;
    INFO(label(row));
    CHECK(row.error_estimate < 1e-9);
    CHECK_THAT(row.value.value_or(0), WithinAbs(other->value.value_or(0), tolerance));
    ++compared;
  }
  return compared;
}

/// By the distributional form of Little's law, E N (N - 1) = λ² E T².
double variance_from_numbers(const Solution& solution, const Scenario& scenario, std::size_t k) {
  double number = 0;
  double pairs = 0;
  for (int n = 0; n <= scenario.measure.numbers_up_to; ++n) {
    const double probability = row_of(solution, Metric::number_pmf, k, double(n)).value.value_or(0);
    number += n * probability;
    pairs += n * (n - 1) * probability;
  }
  return (pairs - number * number) / std::pow(scenario.classes[k].arrival_rate.front(), 2);
}

void check_variances(const Scenario& scenario, const Solution& numbers, double tolerance) {
  const Solution solution = solved(scenario, {Metric::sojourn_variance});
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const Computed row = row_of(solution, Metric::sojourn_variance, k);
    INFO(label(row));
    CHECK_THAT(row.value.value_or(0),
               WithinRel(variance_from_numbers(numbers, scenario, k), tolerance));
    CHECK(row.error_estimate < 1e-9 * row.value.value_or(0));
  }
}

}  // namespace

TEST_CASE("none with switchovers agrees with a Markov chain in a large room") {
  const Scenario scenario = three_classes(
      GENERATE("{service: none, switchover: resume}", "{service: none, switchover: repeat}"));
  Scenario bounded = scenario;
  bounded.capacity = 18;
  const Solution chain = solve(bounded, {Method::markov});
  CHECK(check_against_chain(solved(scenario), chain, 1e-7) >= 85);
  check_variances(scenario, chain, 1e-6);
}

TEST_CASE("under none, an overloaded class holds the higher ones up as if it were never empty") {
  Scenario scenario = three_classes("{service: none, switchover: repeat}");
  scenario.classes[2].arrival_rate = {1000};
  Scenario bounded = scenario;
  for (const auto& [k, room] : {std::pair(0, 14), {1, 16}, {2, 5}})
    bounded.classes[k].capacity = room;
  const Solution solution =
      solved(scenario, {Metric::mean_number, Metric::switching_probability, Metric::number_pmf});
  CHECK(check_against_chain(solution, solve(bounded, {Method::markov}), 1e-8) == 2 * 23);
  check_null(row_of(solution, Metric::mean_number, 2), "unstable");
}

TEST_CASE("the sojourn's variance agrees with the distribution of the number") {
  Scenario scenario =
      three_classes(fmt::format("{{service: {}, switchover: {}}}",
                                GENERATE("resume", "repeat", "repeat_identical", "loss", "none"),
                                GENERATE("resume", "repeat")));
  scenario.classes[1].service = Mixture{{0.5, 0.5}, {Triangular{0, 0.5, 1}, Deterministic{0.75}}};
  scenario.classes[2].service = Deterministic{0.25};
  scenario.classes[2].service_per_volume = 0.5;
  scenario.classes[2].volume = Uniform{0, 2};
  scenario.measure.numbers_up_to = 30;
  check_variances(scenario, solved(scenario, {Metric::number_pmf}), 1e-6);
}

TEST_CASE("a wait's distribution has the mean wait") {
  Scenario scenario =
      three_classes(fmt::format("{{service: {}}}", GENERATE("resume", "loss", "none")));
  scenario.classes[1].service = Erlang{200, 400};  // its transform all but vanishes far out
  // Simpson's rule in the square root of the time, up to 64.
  constexpr int steps = 400;
  const auto root = [](int i) { return 8.0 * i / steps; };
  scenario.measure.times->clear();
  for (int i = 0; i <= steps; ++i) scenario.measure.times->push_back(root(i) * root(i));
  const Solution solution = solved(scenario, {Metric::wait_cdf, Metric::mean_wait});
  for (const std::size_t k : {0, 1, 2}) {
    double mean = 0;
    for (int i = 1; i < steps; ++i) {
      const Computed row = row_of(solution, Metric::wait_cdf, k, root(i) * root(i));
      REQUIRE(row.error_estimate < 1e-4);
      mean += (i % 2 == 1 ? 4 : 2) * root(1) / 3 * 2 * root(i) * (1 - row.value.value_or(0));
    }
    CHECK_THAT(mean, WithinRel(row_of(solution, Metric::mean_wait, k).value.value_or(0), 1e-5));
  }
}

TEST_CASE("one line of classes with one service rate waits as M/M/1") {
  const Solution solution =
      solved(scenario_of("{discipline: fifo, measure: {times: [0, 2], "
                         "quantiles: [0.2, 0.9]}, classes: [{arrival_rate: 0.25, service: Exp(1)}, "
                         "{arrival_rate: 0.5, service: Exp(1)}]}"),
             {Metric::mean_wait, Metric::wait_probability, Metric::wait_cdf, Metric::wait_quantile,
              Metric::sojourn_variance, Metric::sojourn_cdf, Metric::number_pmf,
              Metric::loss_probability});
  for (const std::size_t k : {0, 1}) {
    check_row(row_of(solution, Metric::mean_wait, k), 3, 1e-13);
    check_row(row_of(solution, Metric::wait_probability, k), 0.75, 1e-13);
    check_row(row_of(solution, Metric::wait_cdf, k, 0.0), 0.25, 1e-13);
    check_row(row_of(solution, Metric::wait_cdf, k, 2.0), 1 - 0.75 * std::exp(-0.5), 1e-7);
    check_row(row_of(solution, Metric::wait_quantile, k, 0.2), 0, 0);
    check_row(row_of(solution, Metric::wait_quantile, k, 0.9), 4 * std::log(7.5), 1e-5);
    check_row(row_of(solution, Metric::sojourn_variance, k), 16, 1e-12);
    check_row(row_of(solution, Metric::sojourn_cdf, k, 2.0), 1 - std::exp(-0.5), 1e-7);
    check_row(row_of(solution, Metric::loss_probability, k), 0, 0);
  }
  check_row(row_of(solution, Metric::number_pmf, 0, 2.0), 0.125, 1e-10);

  const Scenario overloaded = scenario_of(
      "{discipline: fifo, classes: [{arrival_rate: 0.1, service: 1}, {arrival_rate: 1, service: "
      "1}]}");
  check_null(row_of(solved(overloaded, {Metric::mean_wait}), Metric::mean_wait, 0), "unstable");
}

TEST_CASE("those who find the server free wait exactly one constant switch") {
  // The server is free for (1 - ρ) / (1 + λC) of the time.
  const Solution solution = solved(
      scenario_of("{measure: {times: [0.249, 0.25], quantiles: [0.5]}, classes: [{arrival_rate: "
                  "0.25, service: Exp(1), switchover: 0.25}]}"),
      {Metric::wait_cdf, Metric::wait_quantile, Metric::switch_cycle_cdf});
  CHECK_THAT(row_of(solution, Metric::wait_cdf, 0, 0.25).value.value_or(0) -
                 row_of(solution, Metric::wait_cdf, 0, 0.249).value.value_or(0),
             WithinAbs(0.75 / 1.0625, 5e-4));
  check_row(row_of(solution, Metric::wait_quantile, 0, 0.5), 0.25, 1e-12);
  check_row(row_of(solution, Metric::switch_cycle_cdf, 0, 0.249), 0, 1e-7);
  check_row(row_of(solution, Metric::switch_cycle_cdf, 0, 0.25), 1, 1e-7);
}

TEST_CASE("a sojourn has no variance without a third moment of the service") {
  const auto with_shape = [](double shape) {
    const Scenario scenario{.classes = {{.arrival_rate = {0.25}, .service = Pareto{shape, 1}}}};
    return row_of(solved(scenario, {Metric::sojourn_variance}), Metric::sojourn_variance, 0);
  };
  check_null(with_shape(3), "infinite");
  // Takács: E W² = 2 (E W)² + λ E B³ / (3 (1 - ρ)), with the moments 4/3, 2 and 4.
  check_row(with_shape(4), 0.375 * 0.375 + 0.5 + 2 - 16.0 / 9, 1e-13);
}

TEST_CASE("paired volumes are held, and lost, by their own service times") {
  const Solution solution =
      solved(scenario_of(R"(
preemption: {service: loss}
classes:
  - {arrival_rate: 0.5, service: 0.1}
  - {arrival_rate: 0.25, pairs: {service: [1, 2], volume: [1, 9]}})"),
             {Metric::volume_loss_probability, Metric::mean_volume, Metric::mean_wait});
  const double lost = (-std::expm1(-0.5) - 9 * std::expm1(-1.0)) / 2;
  check_row(row_of(solution, Metric::volume_loss_probability, whole_system), lost / 5, 1e-13);
  const double wait = row_of(solution, Metric::mean_wait, 1).value.value_or(0);
  check_row(row_of(solution, Metric::mean_volume, whole_system), 0.25 * (5 * wait + lost / 0.5),
            1e-13);
}

}  // namespace switchq::analytic::transform::test
