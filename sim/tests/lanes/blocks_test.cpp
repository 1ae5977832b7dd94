#include <algorithm>
#include <array>
#include <deque>
#include <memory>
#include <string>
#include <utility>

#include "lanes/lane_blocks.hpp"
#include "lanes/lane_engine.hpp"
#include "lanes/lane_recorder.hpp"
#include "lanes_testing.hpp"

namespace switchq::sim {
namespace {

const std::string single_class = "classes: [{arrival_rate: 0.8, service: Exp(1)}]\n";

const std::string with_everything = R"(
classes:
  - {arrival_rate: 0.2, service: {dist: lognormal, mu: -0.5, sigma: 0.7}, volume: Exp(1)}
  - {arrival_rate: 0.2, service: {dist: gamma, shape: 0.6, rate: 1}, switchover: 0.2, volume: 2}
  - {arrival_rate: 0.3, service: 'Er(3, 4)', switchover: Exp(5), volume: Exp(1), capacity: 3}
preemption: {switchover: resume, service: loss}
volume_limit: 6
)";

bool never_halted() { return false; }

std::string engine_for(const std::string& yaml, std::uint64_t arrivals = 400'000,
                       const SimulateOptions& options = {}) {
  return simulate(scenario_of(yaml, arrivals), options).engine;
}

TEST_CASE("a block has the same tally at every width of vector") {
  for (const std::string& yaml : {single_class, with_everything}) {
    const Scenario scenario = scenario_of(yaml);
    const StationarySlots slots(scenario, request_for_all(scenario));
    const LaneBlocks blocks(scenario, {.arrivals = 20'000, .longest_busy_period = 1e6});
    const Tally expected = blocks.run(slots, {.seed = 5}, never_halted, InstructionSet::portable);
    CHECK(expected[arrivals_spent] >= 20'000);
    for (const InstructionSet each : instruction_sets_here()) {
      CHECK((blocks.run(slots, {.seed = 5}, never_halted, each) == expected));
    }
  }
}

TEST_CASE("the lanes' results do not depend on the threads") {
  const Scenario scenario = scenario_of(with_everything, 400'000);
  const Simulation alone = simulate(scenario, {.threads = 1});
  CHECK(alone.engine == "vector");
  check_same_results(alone, simulate(scenario, {.threads = 3}));
}

TEST_CASE("the lanes find the means of three classes under preemptive resume") {
  // Class k stays E B / (1 − ρ_{k−1}) + R_k / ((1 − ρ_{k−1})(1 − ρ_k)) with R_k = Σ λ E B² / 2, and
  // waits for the second term: Kleinrock, "Queueing Systems", volume 2 (1976), (3.39).
  const Scenario scenario =
      scenario_of("classes: [&c {arrival_rate: 0.25, service: 'Er(3, 3)'}, *c, *c]", 4'000'000);
  const Simulation run = simulate(scenario);
  const Simulation means = simulate(scenario, {.metrics = {Metric::mean_number}});
  CHECK(run.engine == "vector");
  CHECK(means.engine == "vector");
  for (std::size_t k = 0; k < 3; ++k) {
    const double above = 0.25 * static_cast<double>(k);
    const double wait = (above + 0.25) * (2. / 3) / (1 - above) / (0.75 - above);
    check_estimate(run, {Metric::mean_wait, k}, wait, 0.01);
    check_estimate(run, {Metric::wait_probability, k}, above + 0.25, 0.01);
    check_estimate(run, {Metric::mean_sojourn, k}, wait + 1 / (1 - above), 0.01);
    check_estimate(means, {Metric::mean_number, k}, 0.25 * (wait + 1 / (1 - above)), 0.01);
    CHECK(value_of(means, {Metric::mean_number, k}) == value_of(run, {Metric::mean_number, k}));
  }
  check_estimate(run, {Metric::busy_period_mean, whole}, 4, 0.01);
}

TEST_CASE("blocks that are shorter than their longest busy periods have no bias") {
  // Each lane's share is 25 arrivals, and most arrivals come in busy periods of hundreds. Dropping
  // or cutting the last period of a lane would give far less than the mean number of 9.
  const Scenario scenario = scenario_of("classes: [{arrival_rate: 0.9, service: Exp(1)}]");
  const StationarySlots slots(scenario, Request(scenario, {Metric::mean_number}));
  const LaneBlocks blocks(scenario, {.arrivals = 200, .longest_busy_period = 1e9});
  double customer_time = 0;
  double elapsed = 0;
  for (std::uint64_t block = 0; block < 8000; ++block) {
    const Tally tally = blocks.run(slots, {.seed = 1, .block = block}, never_halted);
    customer_time += tally[slots.classes[0].customer_time];
    elapsed += tally[slots.elapsed];
  }
  // The variance of the time average is 2ρ(1 + ρ)/(1 − ρ)⁴ ÷ the time: Whitt, "Planning queueing
  // simulations", Management Science 35 (1989).
  const double std_error = std::sqrt(2 * 0.9 * 1.9 / 1e-4 / elapsed);
  CHECK(std_error < 0.1);
  CHECK_THAT(customer_time / elapsed, WithinAbs(9, 4 * std_error));
}

TEST_CASE("a long queue in one lane keeps its customers in order") {
  const Scenario scenario = scenario_of(R"(
classes:
  - {arrival_rate: 1, service: {dist: discrete, values: [0.1, 5000], probabilities: [0.9999, 0.0001]}}
  - {arrival_rate: 0.5, service: 0.1, volume: Exp(1)}
)");
  const StationarySlots slots(scenario, request_for_all(scenario));
  const LaneModel model(scenario);
  Tally tally(slots.slots.size());
  const auto engine =
      std::make_unique<LaneEngine>(model, StreamKey{.seed = 2}, true, instruction_set());
  const auto recorder =
      std::make_unique<LaneRecorder>(model.rules, slots, tally, instruction_set());

  // The arrival time and the volume of each customer of the second class.
  std::array<std::deque<std::pair<double, double>>, lane_count> lines;
  std::size_t longest = 0;
  double squares = 0;
  double volume_time = 0;
  for (int round = 0; round < 400 || engine->any_busy(); ++round) {
    const StepLog& log = engine->run({.starts_busy_periods = round < 400});
    recorder->record(log);
    for (std::size_t at = 0; at < log.size; ++at) {
      auto& line = lines[at % lane_count];
      if ((log.event[at] & event_admitted << 1) != 0)
        line.emplace_back(log.time[at], log.volume[at]);
      longest = std::max(longest, line.size());
      if ((log.event[at] & event_served << 1) == 0) continue;
      const double sojourn = log.time[at] - line.front().first;
      squares += sojourn * sojourn;
      volume_time += sojourn * line.front().second;
      line.pop_front();
    }
  }
  recorder->finish(engine->state());
  CHECK(longest > 2000);
  CHECK_THAT(tally[slots.classes[1].sojourn.squares], WithinRel(squares, 1e-10));
  CHECK_THAT(tally[slots.volume_time], WithinRel(volume_time, 1e-10));
}

TEST_CASE("a block is given up when it is halted or a lane does not empty") {
  const Scenario overloaded = scenario_of("classes: [{arrival_rate: 2, service: Exp(1)}]");
  const StationarySlots slots(overloaded, Request(overloaded));
  const auto run = [&](double longest, const Halted& halted) {
    return LaneBlocks(overloaded, {.arrivals = 1000, .longest_busy_period = longest})
        .run(slots, {}, halted);
  };
  CHECK(run(1e4, never_halted).empty());
  CHECK(run(1e300, [] { return true; }).empty());
}

TEST_CASE("a budget of busy periods is met in the lanes") {
  const Simulation run = simulate(scenario_of(single_class + "run: {busy_periods: 200000}"));
  CHECK(run.engine == "vector");
  // A busy period has 1/(1 − ρ) customers on average.
  CHECK_THAT(static_cast<double>(run.arrivals), WithinRel(1e6, 0.05));
  check_estimate(run, {Metric::busy_period_mean, whole}, 5);
}

TEST_CASE("the scalar engine takes what the lanes do not cover or would run more slowly") {
  CHECK(engine_for(single_class) == "vector");
  CHECK(engine_for(single_class, 400'000, {.engine = EngineChoice::scalar}) == "scalar");
  CHECK(engine_for(single_class, 20'000) == "scalar");
  CHECK(engine_for(single_class + "servers: 2") == "scalar");
  CHECK(engine_for(single_class + "measure: {pgf_points: [[0.5]]}") == "scalar");
  CHECK(engine_for("classes: [{arrival_rate: 0.8, service: 1, patience: 3}]") == "scalar");
  CHECK(engine_for("classes: [{arrival_rate: 0.99, service: Exp(1)}]") == "scalar");
  CHECK(engine_for("classes: [{arrival_rate: 2, service: Exp(1), capacity: 30}]") == "scalar");
}

}  // namespace
}  // namespace switchq::sim
