// Arrival processes: their rates, their start and their regeneration points.
#include "arrivals/rates.hpp"
#include "census.hpp"

namespace switchq::sim {
namespace {

/// A class for each of these, with a brief service.
Scenario arriving(const std::vector<std::string>& classes, const std::string& rest = "") {
  std::string yaml = "classes:\n";
  for (const std::string& each : classes) yaml += "  - {service: Exp(20), " + each + "}\n";
  return scenario_of(yaml + rest);
}

std::string renewal(const std::string& gap) {
  return "arrivals: {process: renewal, gap: " + gap + "}";
}

/// Three quarters of its time are spent in the first phase, so its rate is 0.075 + 0.4.
const std::string bursty =
    "arrivals: {process: mmpp, rates: [0.1, 1.6], generator: [[-0.5, 0.5], [1.5, -1.5]]}";

TEST_CASE("each process comes at its mean rate") {
  // The marked chain spends a third of its time in the first phase.
  const Scenario scenario = arriving(
      {bursty, renewal("{dist: uniform, min: 0, max: 4}") + ", batch: 2",
       "arrival_rate: 0.2, batch: {dist: discrete, values: [1, 4], probabilities: [0.5, 0.5]}",
       "name: x", "name: y"},
      "marked_arrivals: {d0: [[-3, 0], [0, -1]], d1: {x: [[1, 2], [0, 0]], y: [[0, 0], [1, 0]]}}");
  const std::vector<double> rates = {0.475, 1, 0.5, 1, 2.0 / 3};
  const Census census = take_census(scenario, 200'000);
  for (std::size_t k = 0; k < rates.size(); ++k) {
    CHECK_THAT(mean_arrival_rate(scenario, k), WithinRel(rates[k], 1e-14));
    CHECK_THAT(static_cast<double>(census.classes[k].arrived) / census.elapsed,
               WithinRel(rates[k], 0.04));
    CHECK(!is_poisson(scenario, k));
  }
  CHECK(peak_arrival_rate(scenario, 0) == 1.6);
}

TEST_CASE("a process is stationary from time 0") {
  // Only then is the mean number of arrivals by time t the rate × t, for every t.
  const auto [process, rate] =
      GENERATE(table<std::string, double>({{renewal("2"), 0.5},
                                           {renewal("{dist: weibull, shape: 0.5, scale: 1}"), 0.5},
                                           {bursty, 0.475}}));
  const Model model(arriving({process}));
  Variates variates(model, {.seed = 1});
  constexpr int starts = 10'000;
  constexpr double time = 0.8;
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < starts; ++i) {
    SingleServer engine(model, variates);
    Census census;
    census.classes.resize(1);
    while (census.epoch + engine.next_event() <= time) engine.step(variates, census);
    sum += static_cast<double>(engine.entrance().arrivals());
    squares += std::pow(engine.entrance().arrivals(), 2);
  }
  const double std_error = std::sqrt((squares - sum * sum / starts)) / starts;
  CHECK(std_error < 0.01);
  CHECK_THAT(sum / starts, WithinAbs(rate * time, 4 * std_error));
}

TEST_CASE("a system regenerates wherever at most one process has a memory") {
  const auto regenerates = [](const std::vector<std::string>& classes) {
    const Scenario scenario = arriving(classes);
    const std::uint64_t visits = take_census(scenario, 2000).regenerations;
    CHECK(has_regeneration_points(Model(scenario)) == (visits > 0));
    CHECK(!regenerates_when_empty(Model(scenario)));
    return visits > 100;
  };
  CHECK(regenerates({bursty, "arrival_rate: 1, batch: 2"}));
  CHECK(regenerates({bursty, renewal("2"), renewal("Exp(1)")}));
  CHECK(regenerates({renewal("'Er(3, 1)'"), renewal("'Er(2, 1)'"), renewal("2")}));
  CHECK(!regenerates({renewal("3"), renewal("2")}));
}

TEST_CASE("a periodic source that exactly keeps its servers busy loses nobody") {
  const Census census = take_census(
      scenario_of("{classes: [{" + renewal("0.1") + ", service: 0.3}], servers: 3, capacity: 3}"),
      100'000);
  CHECK(census.classes[0].refused == 0);
}

}  // namespace
}  // namespace switchq::sim
