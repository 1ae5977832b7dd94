#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

Solution by_product_form(const std::string& yaml) { return solved(yaml, Method::product_form); }

double erlang_b(double load, int servers) {
  double loss = 1;
  for (int n = 1; n <= servers; ++n) loss = load * loss / (n + load * loss);
  return loss;
}

/// The blocking of each class on a link of `units`.
std::vector<double> kaufman_roberts(const std::vector<double>& loads, const std::vector<int>& sizes,
                                    int units) {
  std::vector<double> weights = {1};
  for (int used = 1; used <= units; ++used) {
    double& weight = weights.emplace_back();
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      if (sizes[k] <= used) weight += loads[k] * sizes[k] * weights[used - sizes[k]] / used;
    }
  }
  std::vector<double> blocking(sizes.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    blocking[k] = std::accumulate(weights.end() - sizes[k], weights.end(), 0.0) /
                  std::accumulate(weights.begin(), weights.end(), 0.0);
  }
  return blocking;
}

}  // namespace

TEST_CASE("product_form gives Erlang B, up to 10,000 servers and down to tiny losses") {
  const auto [load, servers] =
      GENERATE(table<double, int>({{2, 3}, {3, 26}, {9000, 10000}, {30000, 10000}}));
  const std::string limit = GENERATE("capacity", "volume_limit");
  const Solution solution = by_product_form(fmt::format(
      "classes: [{{arrival_rate: {}, service: 'U[0, 2]', volume: 1}}]\nservers: {}\n{}: {}", load,
      servers, limit, servers));
  CHECK_THAT(value_of(solution, Metric::blocking_probability),
             WithinRel(erlang_b(load, servers), 1e-10));
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 0), WithinRel(1, 1e-10));
  check_accuracy(solution, 1e-9);
}

TEST_CASE("product_form gives Erlang C, up to a load of 1 - 1e-6") {
  const auto [load, servers] = GENERATE(table<double, int>({{1, 2}, {9900, 10000}, {2.999997, 3}}));
  const Solution solution = by_product_form(
      fmt::format("classes: [{{arrival_rate: {}, service: Exp(1)}}]\nservers: {}", load, servers));
  const double b = erlang_b(load, servers);
  const double waits = b / (1 - load / servers * (1 - b));
  const Computed sojourn = row_of(solution, {Metric::mean_sojourn, 0});
  CHECK_THAT(sojourn.value.value_or(0),
             WithinAbs(1 + waits / (servers - load), sojourn.error_estimate));
  CHECK(value_of(solution, Metric::loss_probability) == 0);
  check_accuracy(solution, 1e-8);
}

TEST_CASE("product_form gives Kaufman-Roberts") {
  const Solution solution = by_product_form(R"(
classes:
  - {arrival_rate: 40, service: Exp(1), volume: 0.1}
  - {arrival_rate: 5, service: 2, volume: 0.4}
  - {arrival_rate: 6, service: "U[0, 1]", volume: 1.1}
servers: 150
volume_limit: 15)");
  const std::vector<double> blocking = kaufman_roberts({40, 10, 3}, {1, 4, 11}, 150);
  for (std::size_t k = 0; k < 3; ++k)
    CHECK_THAT(value_of(solution, Metric::blocking_probability, k), WithinRel(blocking[k], 1e-12));
}

TEST_CASE("product_form agrees with markov") {
  const std::string sizes =
      "{dist: discrete, values: [0, 0.7, 1.2, 9], probabilities: [0.1, 0.5, 0.3, 0.1]}";
  const std::string first =
      "{arrival_rate: [0.9, 0.4, 1.1], service: Exp(2), service_speed: [1, 1.5], volume: " + sizes;
  const std::string others = R"(
  - {arrival_rate: 0.7, service: Exp(1), volume: 1}
  - {arrival_rate: 0.2, service: Exp(3), volume: 0.5})";
  const std::string yaml = GENERATE_COPY(
      "classes: [" + first + "}]\nservers: 2\ncapacity: 6\nvolume_limit: 3.1",
      "classes: [" + first + "}]\nservers: 2\ncapacity: 30",
      "classes: [{arrival_rate: [3, 2, 1, 0], service: Exp(1)}]",
      "classes:\n  - " + first + ", capacity: 2}" + others +
          "\nservers: 4\ncapacity: 4\nvolume_limit: 3.1",
      "classes:\n  - " + first + ", capacity: 2}" + others + "\nservers: 9\nvolume_limit: 3.1",
      "classes:\n  - " + first + ", capacity: 3}" + others +
          "\ndiscipline: processor_sharing\nvolume_limit: 3.1",
      "classes:\n  - " + first + "}" + others + "\ndiscipline: processor_sharing\ncapacity: 7",
      "classes:\n  - {arrival_rate: 1, service: 1, volume: 4}\n  - {arrival_rate: 0, service: 1}" +
          others + "\ncapacity: 1\nvolume_limit: 3",
      std::string(
          "classes: [{arrival_rate: 1e-9, service: Exp(1), volume: 1}, {arrival_rate: 1e-10, "
          "service: Exp(1), volume: 1.4142135623730951}]\nservers: 5\nvolume_limit: 5"));
  CAPTURE(yaml);
  Scenario scenario = parsed(yaml);
  scenario.measure.pgf_points = {std::vector(scenario.classes.size(), 0.7),
                                 std::vector(scenario.classes.size(), 0.0)};
  const Solution solution = solved(scenario, Method::product_form);
  check_agreement(solution, solved(scenario, Method::markov), 26);
  check_accuracy(solution, 1e-11);
}

TEST_CASE("product_form keeps the digits of a tiny loss, and copes with overload") {
  // With exponential volumes the number that fit is Poisson, which sums the series.
  const auto [load, limit] =
      GENERATE(table<double, double>({{0.5, 68}, {0.999, 10000}, {2, 5000}}));
  const Solution solution = by_product_form(fmt::format(
      "classes: [{{arrival_rate: {}, service: Exp(1), volume: Exp(1)}}]\nvolume_limit: {}", load,
      limit));
  const double loss = (1 - load) / (std::exp((1 - load) * limit) - load);
  CHECK_THAT(value_of(solution, Metric::blocking_probability), WithinRel(loss, 1e-9));
  check_accuracy(solution, 1e-6);
}

TEST_CASE("processor sharing without limits has the textbook means") {
  const Solution solution = by_product_form(R"(
classes:
  - {arrival_rate: 0.3, service: {dist: pareto, shape: 1.5, min: 0.5}}
  - {arrival_rate: 0.25, service: 0.5, service_per_volume: 0.75, volume: Exp(0.5)}
discipline: processor_sharing)");
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 0), WithinRel(1.5 / 0.05, 1e-10));
  CHECK_THAT(value_of(solution, Metric::serving_probability, 1), WithinRel(0.5, 1e-10));
  CHECK_THAT(value_of(solution, Metric::mean_volume),
             WithinRel(0.25 * (0.5 * 2 + 0.75 * 8) / 0.05, 1e-10));
}

TEST_CASE("a volume limit far out of reach gives the unlimited queue") {
  const Solution solution = by_product_form(
      "classes: [{arrival_rate: 0.9, service: Exp(1), volume: 'U[1, 3]'}]\nvolume_limit: 1e12");
  CHECK_THAT(value_of(solution, Metric::mean_volume), WithinRel(18, 1e-13));
  CHECK(row_of(solution, {Metric::loss_probability}).error_estimate < 1e-49);
}

TEST_CASE("a tiny loss keeps its relative accuracy") {
  const int places = GENERATE(181, 900);
  const Solution solution =
      by_product_form("classes: [{arrival_rate: 0.5, service: Exp(1), volume: 1}]\nvolume_limit: " +
                      std::to_string(places));
  const double loss = std::pow(0.5, places + 1);
  CHECK_THAT(value_of(solution, Metric::loss_probability), WithinRel(loss, 1e-11));
  CHECK(row_of(solution, {Metric::loss_probability}).error_estimate < 1e-9 * loss);
}

TEST_CASE("an unbounded product form in overload has no stationary values") {
  const Solution solution =
      by_product_form("classes: [{arrival_rate: 2, service: Exp(1)}]\nservers: 2");
  CHECK_FALSE(row_of(solution, {Metric::mean_number, 0}).value);
  CHECK_THAT(row_of(solution, {Metric::mean_number, 0}).note,
             ContainsSubstring("load is 1 or more"));
}

TEST_CASE("product_form is refused where it is not exact, or too large") {
  const std::string yaml =
      GENERATE("classes: [{arrival_rate: 1, service: 0.5, capacity: 2}]",
               "classes: [{arrival_rate: 1, service: Exp(2), volume: 'U[0, 1]', "
               "service_per_volume: 1}]\nvolume_limit: 4",
               "classes: [{arrival_rate: 1, service: Exp(2), switchover: 0.1, capacity: 1}]",
               "classes: [{arrival_rate: 1, service: Exp(3)}, {arrival_rate: 1, service: "
               "Exp(3)}]\ncapacity: 2",
               "classes: [{arrival_rate: 3, service: Exp(2), volume: Exp(1)}]\nvolume_limit: 1e12");
  CHECK_FALSE(verdict_of(yaml, Method::product_form).applies);
}

}  // namespace switchq::test
