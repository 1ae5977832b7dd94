// What must hold in every run, whatever its numbers.
#include "engine/model.hpp"
#include "internal/metrics.hpp"
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;

Simulation simulate_scalar(const Scenario& scenario) {
  return simulate(scenario, {.engine = EngineChoice::scalar});
}

/// The intervals may differ, since their allowance for unseen events looks at the scenario.
void check_same_samples(const Simulation& one, const Simulation& other) {
  CHECK(one.arrivals == other.arrivals);
  CHECK(std::ranges::equal(one.rows, other.rows, [](const Estimate& a, const Estimate& b) {
    return a.quantity == b.quantity && a.value == b.value && a.std_error == b.std_error;
  }));
}

/// Three classes with switchovers and volumes, in the given units.
std::string router(const std::string& rest, double time = 1, double volume = 1) {
  return fmt::format(R"(
classes:
  - {{arrival_rate: {0}, service: {{dist: erlang, k: 2, mean: {1}}}, switchover: {2}, volume: {3}}}
  - {{arrival_rate: {0}, service: {{dist: uniform, min: 0, max: {1}}}, switchover: {2},
     volume: {{dist: exponential, mean: {3}}}}}
  - {{arrival_rate: {0}, service: {{dist: weibull, shape: 2, scale: {1}}}, switchover: {2},
     volume: {{dist: uniform, min: 0, max: {3}}}}}
{4})",
                     0.2 / time, time, time / 8, volume, rest);
}

std::string rules() {
  return fmt::format("preemption: {{switchover: {}, service: {}}}\n", GENERATE("resume", "repeat"),
                     GENERATE("resume", "repeat", "repeat_identical", "loss", "none"));
}

double unit_of(Metric metric, double time, double volume) {
  switch (scenarios::traits_of(metric).dimension) {
    case scenarios::Dimension::time:
      return time;
    case scenarios::Dimension::squared_time:
      return time * time;
    case scenarios::Dimension::rate:
      return 1 / time;
    case scenarios::Dimension::volume:
      return volume;
    case scenarios::Dimension::probability:
    case scenarios::Dimension::number:
      break;
  }
  return 1;
}

TEST_CASE("a change of units only rescales the results") {
  const auto [time, volume] =
      GENERATE(table<double, double>({{1e-9, 1}, {1e9, 1}, {1, 1e-9}, {1, 1e9}}));
  const auto run_in = [](double t, double v) {
    return simulate_scalar(
        scenario_of(router(fmt::format("volume_limit: {}", 3 * v), t, v), 100'000));
  };
  const Simulation plain = run_in(1, 1);
  const Simulation scaled = run_in(time, volume);
  REQUIRE(plain.rows.size() == scaled.rows.size());
  for (std::size_t i = 0; i < plain.rows.size(); ++i) {
    const Metric metric = plain.rows[i].quantity.metric;
    INFO(to_string(metric));
    const double factor = unit_of(metric, time, volume);
    CHECK_THAT(scaled.rows[i].value.value_or(-1) / factor,
               WithinRel(plain.rows[i].value.value_or(-2), 1e-8));
    CHECK_THAT(scaled.rows[i].interval.high / factor, WithinRel(plain.rows[i].interval.high, 1e-6));
  }
}

TEST_CASE("held volume never exceeds the limit") {
  double most = 0;
  for (const TraceEvent& event :
       trace(scenario_of(router(rules() + "volume_limit: 2.5")), 20'000)) {
    most = std::max(most, event.held_volume);
  }
  CHECK(most <= 2.5);
  CHECK(most > 2.49);
}

TEST_CASE("a trace of an overloaded queue holds the volume of those present") {
  const TraceEvent last =
      trace(scenario_of("classes: [{arrival_rate: 5, service: 1, volume: 0.25}]"), 100'000).back();
  CHECK(last.present[0] > 50'000);
  CHECK(last.held_volume == 0.25 * static_cast<double>(last.present[0]));
}

TEST_CASE("held volume does not drift in a system that never empties") {
  // Room for exactly ten is M/M/1/10, which a drift of one rounding error would make M/M/1/9.
  const Simulation run = simulate_scalar(
      scenario_of("{classes: [{arrival_rate: 5, service: Exp(1), volume: 0.1}], volume_limit: 1}"));
  check_estimate(run, {number_pmf, 0, 10.0}, 0.8 / (1 - std::pow(0.2, 11)), 0.002);
}

TEST_CASE("every arrival is served, refused, lost or still present") {
  const double load = GENERATE(1, 20);
  Scenario scenario = scenario_of(router(rules() + "capacity: 12"), 100'000);
  for (CustomerClass& of : scenario.classes) of.arrival_rate[0] *= load;
  for (const CustomerCounts& counts : simulate_scalar(scenario).counts) {
    CHECK(counts.arrived > 10'000);
    CHECK(counts.arrived == counts.served + counts.refused + counts.lost + counts.present);
  }
}

TEST_CASE("under preemption, lower classes never affect higher ones") {
  const std::string rule = GENERATE("resume", "repeat", "repeat_identical", "loss");
  const std::string lower = GENERATE("service: 0.5, switchover: 2", "service: Exp(1)");
  // M/M/1 with an exponential set-up time: 1 / (2 − 0.5) + 0.25.
  const Simulation run = simulate_scalar(scenario_of(
      fmt::format("classes: [{{arrival_rate: 0.5, service: Exp(2), switchover: Exp(4)}}, "
                  "{{arrival_rate: 0.1, {}}}]\npreemption: {{service: {}}}",
                  lower, rule),
      500'000));
  check_estimate(run, {mean_sojourn, 0}, 1 / 1.5 + 0.25, 0.004);
}

TEST_CASE("an unreachable limit changes nothing") {
  const std::string textbook =
      "classes: [{arrival_rate: 0.3, service: Exp(1)}, {arrival_rate: 0.4, service: 1}]\n";
  const std::string base = GENERATE(true, false) ? router(rules()) : textbook;
  const auto without_blocking = [](const std::string& yaml) {
    Simulation run = simulate_scalar(scenario_of(yaml + "\nrun: {estimator: direct}", 50'000));
    std::erase_if(run.rows, [](const Estimate& row) {
      return row.quantity.metric == blocking_probability || row.quantity.metric == loss_probability;
    });
    return run;
  };
  check_same_samples(without_blocking(base), without_blocking(base + "volume_limit: 1e9"));
  check_same_samples(without_blocking(base), without_blocking(base + "capacity: 1000000"));
}

}  // namespace
}  // namespace switchq
