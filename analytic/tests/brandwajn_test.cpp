#include <cmath>
#include <vector>

#include <fmt/format.h>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

/// λ_2(n) = 0.5 (1 − `slope` × n / `levels`), with room for `levels` low customers.
Scenario falling_rates(int levels, double slope) {
  Scenario scenario = parsed(R"(
classes: [{arrival_rate: 0.4, service: Exp(1)}, {arrival_rate: 1, service: Exp(1)}]
measure: {lst_points: [0.01, 1], pgf_points: [[0.3, 0.8]]})");
  scenario.classes[1].capacity = levels;
  scenario.classes[1].arrival_rate.clear();
  for (int n = 0; n <= levels; ++n)
    scenario.classes[1].arrival_rate.push_back(0.5 * (1 - slope * n / levels));
  return scenario;
}

/// p(0, `levels` − 1) / p(0, 0) from equation (12) as printed, in doubles.
double by_printed_formula(const std::vector<double>& rates, std::size_t levels) {
  std::vector<double> roots;
  std::vector<double> terms;
  double without_high = 1;
  for (std::size_t n = 0; n + 1 < levels; ++n) {
    const double b = 0.4 + rates[n] + 1;
    roots.push_back((b - std::sqrt(b * b - 4 * 0.4)) / 2);
    double constant = without_high;
    for (std::size_t i = 0; i < n; ++i)
      constant -= terms[i] *= rates[n - 1] / (rates[n] - rates[i]);
    terms.push_back(constant);
    without_high = 0;
    for (std::size_t i = 0; i <= n; ++i) without_high += rates[n] * terms[i] / (1 - roots[i]);
  }
  return without_high;
}

}  // namespace

TEST_CASE("Brandwajn's condition (13) holds though the first class is overloaded") {
  // The smaller root of μ_1 r² - (λ_1 + λ_2 + μ_1) r + λ_1, for λ_1 = 2, μ_1 = 1 and λ_2 = 0.5.
  const double root = (3.5 - std::sqrt(3.5 * 3.5 - 4 * 2)) / 2;
  CHECK_THAT(root, WithinAbs(0.719, 5e-4));
  const std::string classes = "classes: [{arrival_rate: 2, service: Exp(1)";
  const std::string low = "}, {arrival_rate: 0.5, service: Exp(1), capacity: 2}]";
  CHECK(stability(parsed(classes + low)).front() == Stability::unstable);
  // With a finite room, the states without low customers do fall by that root.
  const Solution solution =
      solved(classes + ", capacity: 60" + low + "\nmeasure: {joint_numbers: [[1, 0], [2, 0]]}",
             Method::brandwajn);
  CHECK_THAT(value_of(solution, Metric::joint_pmf, {}, std::vector{2.0, 0.0}) /
                 value_of(solution, Metric::joint_pmf, {}, std::vector{1.0, 0.0}),
             WithinRel(root, 1e-12));
}

TEST_CASE("brandwajn gives the waits of preemptive M/M/1") {
  const Solution solution = solved(
      "classes: [{arrival_rate: 0.3, service: Exp(1)}, {arrival_rate: 0.4, service: Exp(2)}]",
      Method::brandwajn);
  // The mean residual work, divided by (1 - ρ_{k-1})(1 - ρ_k).
  CHECK_THAT(value_of(solution, Metric::mean_wait, 0), WithinRel(0.3 / 0.7, 1e-12));
  CHECK_THAT(value_of(solution, Metric::mean_wait, 1), WithinRel(0.4 / (0.7 * 0.5), 1e-12));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(0.3, 1e-12));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 1), WithinRel(0.5, 1e-12));
}

TEST_CASE("brandwajn agrees with markov at 200 levels: distinct, nearly equal and equal rates") {
  Scenario scenario = falling_rates(200, GENERATE(1.0, 1e-12, 0.0));
  scenario.classes[0].capacity = GENERATE(1, 12);
  scenario.classes[1].service_speed = {1, 1.2, 1.5};
  scenario.measure.numbers_up_to = 200;
  const Solution solution = solved(scenario, Method::brandwajn);
  check_agreement(solution, solved(scenario, Method::markov), 480);
  check_accuracy(solution, 1e-11);
}

TEST_CASE("brandwajn with unbounded rooms agrees with the transforms") {
  const Scenario scenario = parsed(R"(
classes: [{arrival_rate: 0.6, service: Exp(2)}, {arrival_rate: 0.5, service: Exp(0.8)}]
measure: {pgf_points: [[0.3, 0.8]], times: [], quantiles: []})");
  const Solution solution = solved(scenario, Method::brandwajn);
  check_agreement(solution, solved(scenario, Method::transform), 90);
  check_accuracy(solution, 1e-10);
  const double low_sojourn = (1.25 + (0.6 / 4 + 0.5 / 0.64) / (1 - 0.925)) / 0.7;
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 1), WithinRel(low_sojourn, 1e-12));
}

TEST_CASE("brandwajn keeps the high class above an unstable low one") {
  const std::string queue =
      "classes: [{{arrival_rate: {}, service: Exp(1)}}, {{arrival_rate: [1, 0.6], service: "
      "Exp(1)}}]";
  const Solution solution = solved(fmt::format(fmt::runtime(queue), 0.4), Method::brandwajn);
  CHECK_THAT(value_of(solution, Metric::mean_number, 0), WithinRel(0.4 / 0.6, 1e-13));
  CHECK_FALSE(row_of(solution, {Metric::mean_number, 1}).value);
  CHECK_THAT(row_of(solution, {Metric::idle_probability}).note,
             ContainsSubstring("load is 1 or more"));
  CHECK(value_of(solution, Metric::loss_probability) == 0);
  CHECK_FALSE(row_of(solved(fmt::format(fmt::runtime(queue), 1), Method::brandwajn),
                     {Metric::mean_number, 0})
                  .value);
}

TEST_CASE("Brandwajn's (4) holds with the service rate in its last term") {
  const Solution solution = solved(falling_rates(10, 1), Method::brandwajn);
  const auto p = [&](double high, double low) {
    return value_of(solution, Metric::joint_pmf, {}, std::vector{high, low});
  };
  const double rest = (0.4 + 0.4 + 1) * p(0, 2) - p(1, 2) - 0.45 * p(0, 1);
  CHECK_THAT(rest / p(0, 3), WithinRel(1, 1e-12));  // μ_2(3); the printed λ_2(3) is 0.35
}

TEST_CASE("Brandwajn's (12) is right but cancels in doubles") {
  const auto error_at = [](int levels) {
    Scenario scenario = falling_rates(levels, 1);
    const std::vector<double> top = {0, levels - 1.0};
    scenario.measure.joint_numbers = {top};
    const Solution solution = solved(scenario, Method::brandwajn);
    const double right = value_of(solution, Metric::joint_pmf, {}, top) /
                         value_of(solution, Metric::idle_probability);
    return std::abs(by_printed_formula(scenario.classes[1].arrival_rate, levels) / right - 1);
  };
  CHECK(error_at(5) < 1e-12);
  CHECK(error_at(60) > 1);
}

TEST_CASE("Tikhonenko's section 3 gives unequal losses where they must be equal") {
  const Scenario scenario = parsed(R"(
classes: [{arrival_rate: 0.3, service: Exp(1), volume: 1}, {arrival_rate: 0.4, service: Exp(1), volume: 1}]
volume_limit: 3)");
  const Solution formula = solved(scenario, Method::tikhonenko_priority);
  CHECK_THAT(value_of(formula, Metric::loss_probability, 0), WithinAbs(0.2572, 5e-5));
  CHECK_THAT(value_of(formula, Metric::loss_probability, 1), WithinAbs(0.0441, 5e-5));
  for (const Computed& row : formula.rows) CHECK_THAT(row.note, ContainsSubstring("approximation"));

  const Solution exact = solved(scenario, Method::automatic);
  const double three_places = 0.343 / (1 + 0.7 + 0.49 + 0.343);
  for (const std::size_t k : {0, 1})
    CHECK_THAT(value_of(exact, Metric::loss_probability, k), WithinRel(three_places, 1e-13));
}

TEST_CASE("Tikhonenko's section 3 tends to the unlimited queue, and auto never takes it") {
  const Scenario scenario = parsed(R"(
classes: [{arrival_rate: 0.2, service: Exp(1), volume: Exp(1)}, {arrival_rate: 0.6, service: Exp(2), volume: Exp(1)}]
volume_limit: 120)");
  const Solution formula = solved(scenario, Method::tikhonenko_priority);
  CHECK_THAT(value_of(formula, Metric::mean_number, 1),
             WithinRel(0.6 * (0.5 + 0.35 / 0.5) / 0.8, 1e-10));
  CHECK(solve(scenario).rows.empty());
}

}  // namespace switchq::test
