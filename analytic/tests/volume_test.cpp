// The convolutions of volumes behind product_form, and whether their error estimates hold.
#include <algorithm>
#include <cmath>
#include <random>

#include <fmt/format.h>

#include "distributions/properties.hpp"
#include "product_form/refinement.hpp"
#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

namespace product_form = analytic::product_form;

/// Of the error estimates on a coarse grid, relative to the main metrics. Where sums of fixed
/// volumes lie within a grid step of the limit, the grid cannot tell whether they fit.
constexpr double if_smooth = 0.1;
constexpr double if_at_limit = 0.9;

/// A small limit of work keeps the grids coarse, which is harder on the error estimates. They count
/// as the tolerance only if they are below `largest_error`, and large ones must come with a note.
void check_grids(const Scenario& scenario, const Solution& exact, double largest_error) {
  const Solution solution = product_form::solve_on_grids(scenario, {}, 3e8);
  check_accuracy(solution, solution.notes.empty() ? 0.02 : largest_error);
  check_agreement(solution, exact, 25);
}

Scenario shared_by(const std::vector<std::string>& volumes, double load, double limit) {
  std::string yaml = fmt::format(
      "discipline: processor_sharing\nvolume_limit: {}\nmeasure: {{joint_numbers: []}}\nclasses:\n",
      limit);
  for (const std::string& volume : volumes) {
    yaml +=
        fmt::format("  - {{arrival_rate: {}, service: 0.7, service_per_volume: 0.3, volume: {}}}\n",
                    load / static_cast<double>(volumes.size()), volume);
  }
  return parsed(yaml);
}

Empirical sample_of(std::vector<double> values) {
  std::ranges::sort(values);
  return {std::make_shared<const std::vector<double>>(std::move(values))};
}

/// The loss of M/M/1/(∞,V), from the chance `fit(n)` that n volumes fit.
template <typename Fit>
double queue_loss(double load, int most, Fit fit) {
  double total = 0;
  double refused = 0;
  for (int n = 0; n <= most; ++n) {
    total += std::pow(load, n) * fit(n);
    refused += std::pow(load, n) * (fit(n) - fit(n + 1));
  }
  return refused / total;
}

void check_loss(const Solution& solution, double loss, double relative_error) {
  const Computed row = row_of(solution, {Metric::blocking_probability});
  CHECK_THAT(row.value.value_or(0), WithinAbs(loss, row.error_estimate));
  CHECK(row.error_estimate < relative_error * loss);
}

}  // namespace

TEST_CASE("grids agree with the closed forms within their error estimates") {
  using Volumes = std::vector<std::string>;
  const Volumes volumes = GENERATE(
      Volumes{"Exp(1)"}, Volumes{"{dist: gamma, shape: 0.3, mean: 1}"},
      Volumes{"{dist: gamma, shape: 2.718281828459045, mean: 1}"},
      Volumes{"{dist: erlang, k: 100000, mean: 0.999}"},
      Volumes{"{dist: hyperexponential, probabilities: [0.9, 0.1], rates: [3, 0.2]}"},
      Volumes{"{dist: phase_type, initial: [0.5, 0.5], generator: [[-3, 2], [1, -2]]}"},
      Volumes{"Exp(2)", "{dist: gamma, shape: 1.5, mean: 2}"},
      Volumes{
          "{dist: discrete, values: [0, 1.001, 1.999, 40], probabilities: [0.2, 0.4, 0.3, 0.1]}"},
      Volumes{"1", "1.4142135623730951"});
  const auto [load, limit] = GENERATE(table<double, double>({{0.4, 12}, {1.5, 3}}));
  CAPTURE(volumes, load);
  const Scenario scenario = shared_by(volumes, load, limit);
  const Solution exact = solved(scenario, Method::product_form);
  check_accuracy(exact, 1e-6);
  const bool has_atoms = !analytic::atoms_of(scenario.classes[0].volume).empty();
  check_grids(scenario, exact, has_atoms && limit == 3 ? if_at_limit : if_smooth);
}

TEST_CASE("uniform volumes follow the Irwin-Hall law") {
  const double limit = GENERATE(0.6, 1.0, 3.3);
  const auto fit = [&](int n) {
    double sum = 0;
    for (int j = 0; j <= n && j < limit; ++j) {
      sum +=
          std::pow(-1, j) * std::pow(limit - j, n) / (std::tgamma(j + 1) * std::tgamma(n - j + 1));
    }
    return sum;
  };
  check_loss(solved(fmt::format("classes: [{{arrival_rate: 0.8, service: Exp(1), volume: 'U[0, "
                                "1]'}}]\nvolume_limit: {}",
                                limit),
                    Method::product_form),
             queue_loss(0.8, 60, fit), 1e-3);
}

TEST_CASE("a volume that fits only alone is lost by its distribution function") {
  const auto [volume, fits] = GENERATE(table<std::string, double>(
      {{"{dist: pareto, shape: 0.5, min: 1.1}", 1 - std::sqrt(1.1 / 2)},
       {"{dist: lognormal, mu: 0, sigma: 1}", std::erfc(-std::log(2) / std::sqrt(2)) / 2},
       {"{dist: weibull, shape: 0.5, scale: 2}", 1 - std::exp(-1)}}));
  const Solution solution = solved("classes: [{arrival_rate: 3, service: 1, volume: " + volume +
                                       "}]\ncapacity: 1\nvolume_limit: 2",
                                   Method::product_form);
  check_loss(solution, 1 - fits / (1 + 3 * fits), 1e-4);
}

TEST_CASE("fixed volumes beside continuous ones fill the limit exactly") {
  // With i of volume 1, the j exponential ones must fit into 3 − i.
  double total = 0;
  double full = 0;
  for (int i = 0; i <= 3; ++i) {
    double fits = 1;
    for (int j = 0; j < 30; ++j) {
      const double weight = std::pow(2, i) / std::tgamma(i + 1) / std::tgamma(j + 1) * fits;
      total += weight;
      if (i == 3) full += weight;
      fits -= std::exp(i - 3) * std::pow(3 - i, j) / std::tgamma(j + 1);
    }
  }
  const Solution solution = solved(R"(
classes: [{arrival_rate: 2, service: 1, volume: 1}, {arrival_rate: 1, service: 1, volume: Exp(1)}]
servers: 30
capacity: 30
volume_limit: 3)",
                                   Method::product_form);
  const Computed row = row_of(solution, {Metric::number_pmf, 0, 3.0});
  CHECK_THAT(row.value.value_or(0), WithinAbs(full / total, row.error_estimate));
  CHECK(row.error_estimate < 1e-3);
}

TEST_CASE("measured volumes: a heavy value at the limit is not hidden by the grid") {
  std::mt19937 random(1);
  std::vector<double> sizes(2000, 1500);
  for (std::size_t i = 0; i < 1200; ++i) sizes[i] = 40 + static_cast<double>(random() % 1460);
  Scenario scenario = parsed("classes: [{arrival_rate: 0.7, service: Exp(1)}]");
  scenario.classes[0].volume = sample_of(sizes);
  scenario.volume_limit = GENERATE(1500, 4500, 4499);
  const Solution exact = solved(scenario, Method::product_form);
  check_accuracy(exact, 1e-10);
  check_grids(scenario, exact, scenario.volume_limit == 1500 ? if_at_limit : if_smooth);
}

TEST_CASE("a million measured volumes act like the law that they came from") {
  std::vector<double> sizes(1'000'000);
  for (std::size_t i = 0; i < sizes.size(); ++i)
    sizes[i] = -std::log1p(-(static_cast<double>(i) + 0.5) / 1e6);
  Scenario scenario = parsed("classes: [{arrival_rate: 0.5, service: Exp(1)}]\nvolume_limit: 8");
  scenario.classes[0].volume = Empirical{std::make_shared<const std::vector<double>>(sizes)};
  check_loss(solved(scenario, Method::product_form), 0.5 / (std::exp(4) - 0.5), 0.01);
}

TEST_CASE("a service that follows a phase-type volume weights that volume by itself") {
  // With no waiting, the mean volume is λ E[volume × service], and E volume² is 2 × 3 / 9.
  const Solution solution = solved(parsed(R"(
servers: 100
capacity: 100
classes:
  - {arrival_rate: 1, service: 0, service_per_volume: 1,
     volume: {dist: phase_type, initial: [1, 0], generator: [[-3, 3], [0, -3]]}})"),
                                   Method::product_form);
  const auto row =
      std::ranges::find(solution.rows, Quantity{Metric::mean_volume}, &Computed::quantity);
  REQUIRE(row != solution.rows.end());
  CHECK_THAT(row->value.value_or(0), WithinRel(2.0 / 3, 1e-13));
}

}  // namespace switchq::test
