// What product_form gives beyond the numbers present: waits, the law of the volume and its loss.
#include <cmath>
#include <string>
#include <vector>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

Solution with_metrics(const std::string& yaml, std::vector<Metric> metrics) {
  return solve(parsed(yaml), {Method::product_form, std::move(metrics)});
}

/// The true error is within the estimate, and that is within `relative_error`.
void check_exact(const Solution& solution, const Quantity& quantity, double exact,
                 double relative_error = 1e-10) {
  const Computed row = row_of(solution, quantity);
  INFO(to_string(quantity.metric) << ' ' << row.note);
  CHECK_THAT(row.value.value_or(-1), WithinAbs(exact, row.error_estimate + 1e-14 * exact));
  CHECK(row.error_estimate <= relative_error * exact);
}

const std::vector<Metric> wait_metrics = {
    Metric::mean_wait,   Metric::wait_probability, Metric::wait_cdf,        Metric::wait_quantile,
    Metric::sojourn_cdf, Metric::sojourn_quantile, Metric::sojourn_variance};

}  // namespace

TEST_CASE("M/M/2 waits by Erlang's C formula, under any limit that is out of reach") {
  // With λ = 1.5 and μ = 1, C = 9/14, and a wait that happens is exponential with the rate 0.5.
  const std::string limit = GENERATE("", "volume_limit: 400\n");
  const Solution solution =
      with_metrics(limit +
                       "servers: 2\nmeasure: {times: [3], quantiles: [0.3, 0.99]}\n"
                       "classes: [{arrival_rate: 1.5, service: Exp(1), volume: Exp(1)}]",
                   wait_metrics);
  const double c = 9.0 / 14;
  check_exact(solution, {Metric::wait_probability, 0}, c, 1e-9);
  check_exact(solution, {Metric::mean_wait, 0}, 2 * c, 1e-9);
  check_exact(solution, {Metric::wait_cdf, 0, 3.0}, 1 - c * std::exp(-1.5), 1e-9);
  check_exact(solution, {Metric::wait_quantile, 0, 0.3}, 0);
  check_exact(solution, {Metric::wait_quantile, 0, 0.99}, 2 * std::log(100 * c), 1e-9);
  check_exact(solution, {Metric::sojourn_variance, 0}, 1 + 4 * c * (2 - c), 1e-9);
  check_exact(solution, {Metric::sojourn_cdf, 0, 3.0},
              1 - (1 - c) * std::exp(-3) - c * (2 * std::exp(-1.5) - std::exp(-3)), 1e-9);
}

TEST_CASE("only admitted customers wait") {
  // M/M/1/2 at load 2: an admitted customer finds 0 or 1, in the ratio 1 to 2.
  const std::string limit = GENERATE("capacity: 2", "volume_limit: 2");
  const Solution solution = with_metrics(
      limit + "\nmeasure: {times: [1]}\nclasses: [{arrival_rate: 2, service: Exp(1), volume: 1}]",
      wait_metrics);
  check_exact(solution, {Metric::mean_wait, 0}, 2.0 / 3);
  check_exact(solution, {Metric::wait_cdf, 0, 1.0}, 1 - 2 * std::exp(-1) / 3);
  check_exact(solution, {Metric::sojourn_cdf, 0, 1.0}, 1 - 5 * std::exp(-1) / 3);
}

TEST_CASE("the volume in M/M/1 with exponential volumes has an exponential tail") {
  // The weight of all states that hold at most x is (1 - ρ exp(-(1 - ρ) x)) / (1 - ρ).
  const auto weight = [](double x) { return 2 - std::exp(-x / 2); };
  const auto [limit, total] =
      GENERATE(table<std::string, double>({{"", 2}, {"volume_limit: 6\n", 2 - std::exp(-3)}}));
  const Solution solution =
      with_metrics(limit +
                       "measure: {volumes: [0, 4, 6]}\n"
                       "classes: [{arrival_rate: 0.5, service: Exp(1), volume: Exp(1)}]",
                   {Metric::volume_cdf, Metric::number_volume_cdf});
  for (const double x : {0.0, 4.0, 6.0}) {
    check_exact(solution, {Metric::volume_cdf, {}, x}, weight(x) / total);
    check_exact(solution, {Metric::number_volume_cdf, {}, std::vector{0.0, x}}, 1 / total);
    if (x == 0) continue;
    check_exact(solution, {Metric::number_volume_cdf, {}, std::vector{2.0, x}},
                0.25 * (1 - (1 + x) * std::exp(-x)) / total);
  }
}

TEST_CASE("the law of the volume holds on grids, far into its lower tail") {
  // A Poisson number, with mean 60, of volumes that are uniform on [0, 1]. For x ≤ 1, n of them
  // add up to at most x with probability x^n / n!.
  const Solution solution = with_metrics(
      "{servers: unlimited, measure: {volumes: [1]}, classes: [{arrival_rate: 60, service: 1, "
      "volume: 'U[0, 1]'}]}",
      {Metric::volume_cdf});
  check_exact(solution, {Metric::volume_cdf, {}, 1.0},
              std::exp(-60) * std::cyl_bessel_i(0.0, 2 * std::sqrt(60.0)), 1e-3);
}

TEST_CASE("the lost volume is what Little's law leaves of the offered one") {
  const auto [volume, error] = GENERATE(table<std::string, double>(
      {{"Exp(1)", 1e-9},
       {"{dist: hyperexponential, probabilities: [0.9, 0.1], rates: [3, 0.02]}", 1e-9},
       {"{dist: discrete, values: [1, 2, 9], probabilities: [0.6, 0.3, 0.1]}", 1e-9},
       {"{dist: pareto, shape: 1.5, min: 0.5}", 2e-3},
       {"{dist: mixture, probabilities: [0.5, 0.5], of: [1, {dist: triangular, min: 0, mode: 1, "
        "max: 3}]}",
        2e-3}}));
  const std::string yaml =
      "{servers: 3, capacity: 3, volume_limit: 4, classes: [{arrival_rate: 2, "
      "service: 0.75, volume: " +
      volume + "}]}";
  INFO(volume);
  const Solution solution =
      with_metrics(yaml, {Metric::volume_loss_probability, Metric::mean_volume});
  const double offered = 2 * 0.75 * mean(parsed(yaml).classes[0].volume);
  const Computed row = row_of(solution, {Metric::volume_loss_probability});
  CHECK(row.error_estimate < error);
  CHECK_THAT(row.value.value_or(0),
             WithinAbs(1 - value_of(solution, Metric::mean_volume) / offered, error / 10));
}

TEST_CASE("a tiny loss of volume keeps its digits") {
  // In M/M/1/(∞,V) with exponential volumes, P(loss) = (1 - ρ) / (exp((1 - ρ) V) - ρ). The free
  // space of a refused customer is exponential with the rate ρ, and its volume is 1 more on
  // average.
  const Solution solution = with_metrics(
      "{volume_limit: 100, classes: [{arrival_rate: 0.5, service: Exp(1), volume: Exp(1)}]}",
      {Metric::volume_loss_probability});
  check_exact(solution, {Metric::volume_loss_probability}, 3 * 0.5 / (std::exp(50) - 0.5), 1e-9);
}

TEST_CASE("pairs act as one class for each pair") {
  const std::string system =
      GENERATE("discipline: processor_sharing\nvolume_limit: 7\n",
               "discipline: processor_sharing\n", "servers: unlimited\nvolume_limit: 7\n");
  const std::vector<Metric> metrics = {
      Metric::mean_volume,      Metric::volume_cdf,        Metric::volume_loss_probability,
      Metric::loss_probability, Metric::number_volume_cdf, Metric::idle_probability};
  const std::string start = system + "measure: {volumes: [3.5], numbers_up_to: 3}\nclasses: ";
  const Solution paired = with_metrics(
      start + "[{arrival_rate: 0.6, pairs: {service: [0.2, 2, 1], volume: [1, 3, 1]}}]", metrics);
  Solution apart =
      with_metrics(start +
                       "[{arrival_rate: 0.2, service: 0.2, volume: 1}, {arrival_rate: "
                       "0.2, service: 2, volume: 3}, {arrival_rate: 0.2, service: 1, volume: 1}]",
                   metrics);
  std::erase_if(apart.rows,
                [](const Computed& row) { return row.quantity.customer_class.has_value(); });
  for (const Computed& row : apart.rows) CHECK(row.error_estimate < 1e-10);
  check_agreement(apart, paired, 9);
}

TEST_CASE("with unlimited servers the numbers are Poisson and nobody waits") {
  const Solution solution = with_metrics(R"(
servers: unlimited
measure: {times: [1], joint_numbers: [[1, 2]]}
classes:
  - {arrival_rate: 3, service: {dist: normal, mu: 1, sigma: 0.01}}
  - {arrival_rate: 2, service: {dist: pareto, shape: 2, min: 0.5}})",
                                         {Metric::mean_number, Metric::joint_pmf, Metric::mean_wait,
                                          Metric::busy_period_mean, Metric::wait_cdf});
  check_exact(solution, {Metric::mean_number, 0}, 3);
  check_exact(solution, {Metric::joint_pmf, {}, std::vector{1.0, 2.0}}, 6 * std::exp(-5));
  check_exact(solution, {Metric::busy_period_mean}, std::expm1(5) / 5);
  check_exact(solution, {Metric::wait_cdf, 1, 1.0}, 1);
  CHECK(value_of(solution, Metric::mean_wait, 1) == 0);
}

}  // namespace switchq::test
