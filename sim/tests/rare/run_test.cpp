// When a run turns to splitting, what it reports, and when it gives up.
#include "sim_testing.hpp"

namespace switchq {
namespace {

const Quantity first_blocking{Metric::blocking_probability, 0};
const Quantity second_blocking{Metric::blocking_probability, 1};

/// The first class is an M/M/1/12 queue by itself, and the second is often refused.
const std::string rare_above_common = R"(
classes: [{arrival_rate: 0.2, service: Exp(1), capacity: 12},
          {arrival_rate: 0.4, service: Exp(1), capacity: 3}]
)";
const double rare_above_blocking = 0.8 * std::pow(0.2, 12) / (1 - std::pow(0.2, 13));

}  // namespace

TEST_CASE("auto splits only for the classes that saw too few refusals, and direct never") {
  Scenario scenario = scenario_of(rare_above_common);
  const Simulation automatic = simulate(scenario);
  scenario.run.estimator = Estimator::direct;
  const Simulation direct = simulate(scenario);

  CHECK(direct.estimator == "regenerative");
  CHECK(value_of(direct, first_blocking) == 0);
  CHECK(automatic.estimator == "regenerative+rare_event");
  CHECK(automatic.arrivals < 3 * direct.arrivals);
  check_estimate(automatic, first_blocking, rare_above_blocking, 0.1);
  const Quantity first_loss{Metric::loss_probability, 0};
  CHECK(value_of(automatic, first_loss) == value_of(automatic, first_blocking));
  for (const Estimate& row : direct.rows) {
    if (row.quantity == first_blocking || row.quantity == first_loss) continue;
    CHECK(row_of(automatic, row.quantity).value == row.value);
  }
}

TEST_CASE("the direct run ends early only if no wanted row needs it") {
  const auto direct_arrivals = [](const std::string& yaml, const std::vector<Metric>& metrics) {
    const Simulation run = simulate(scenario_of(yaml), {.metrics = metrics});
    CHECK(run.estimator == "regenerative+rare_event");
    return run.counts.at(0).arrived + run.counts.at(1).arrived;
  };
  const std::string both_rare = R"(
    classes: [{arrival_rate: 0.1, service: Exp(1)}, {arrival_rate: 0.2, service: Exp(1)}]
    capacity: 20
    )";
  CHECK(direct_arrivals(both_rare, {Metric::loss_probability}) < 150'000);
  CHECK(direct_arrivals(both_rare, {Metric::loss_probability, Metric::mean_number}) >= 1'000'000);
  CHECK(direct_arrivals(both_rare + "preemption: {service: loss}", {Metric::loss_probability}) >=
        1'000'000);
  CHECK(direct_arrivals(rare_above_common, {Metric::blocking_probability}) >= 1'000'000);
}

TEST_CASE("loss stays the sum of blocking and loss by interruption") {
  const Simulation run = simulate(scenario_of(
      rare_above_common + "preemption: {service: loss}\nrun: {estimator: rare_event}", 200'000));
  const double lost = value_of(run, {Metric::preemption_loss_probability, 1});
  CHECK(lost > 0.1);
  CHECK_THAT(value_of(run, {Metric::loss_probability, 1}),
             WithinRel(value_of(run, second_blocking) + lost, 1e-14));
}

TEST_CASE("the rare reference scenarios reach their precision without a long direct run") {
  for (const std::string name : {"rare-single", "rare-priority", "general-rare", "arrivals-rare"}) {
    Scenario scenario =
        ScenarioFile::open(source_file("scenarios/reference/" + name + ".yaml")).scenario();
    scenario.run = {.relative_error = 0.1};
    const Simulation run = simulate(scenario);
    CHECK(run.ending == Ending::complete);
    CHECK(run.arrivals < 20'000'000);
    for (const Expected& row : scenario.expected) {
      if (row.quantity.metric != Metric::blocking_probability) continue;
      check_estimate(run, row.quantity, row.value, 0.06);
    }
  }
}

TEST_CASE("an unreachable limit is given up at once, and keeps an open bound") {
  const std::string system =
      "classes: [{arrival_rate: 0.5, service: Exp(1), volume: Exp(1)}]\nvolume_limit: 1e9\n";
  const Simulation fixed = simulate(scenario_of(system));
  const Simulation precise = simulate(scenario_of(system + "run: {relative_error: 0.1}"));
  CHECK(fixed.arrivals < 1'050'000);
  CHECK(precise.arrivals < 2'000'000);
  CHECK(precise.ending == Ending::imprecise);
  for (const Simulation& run : {fixed, precise}) {
    CHECK(run.estimator == "regenerative");
    CHECK(value_of(run, first_blocking) == 0);
    CHECK(row_of(run, first_blocking).interval.high > 0);
    CHECK(run.notes.at(0).ends_with("beyond the reach of splitting"));
  }
}

TEST_CASE("splitting says when it cannot be trusted") {
  const auto warning_for = [](const std::string& yaml) {
    const Estimate row = row_of(simulate(scenario_of(yaml, 500'000)), first_blocking);
    return row.reliable ? std::string() : row.note;
  };
  CHECK_THAT(warning_for("{classes: [{arrival_rate: 0.5, service: {dist: pareto, shape: 3.5, min: "
                         "0.7}}], capacity: 300}"),
             ContainsSubstring("interval unreliable"));
  CHECK_THAT(
      warning_for("classes: [{arrival_rate: 0.3, service: Exp(1), capacity: 10, switchover: {dist: "
                  "hyperexponential, probabilities: [0.999998, 2e-6], rates: [20, 0.01]}}]"),
      ContainsSubstring("interval unreliable"));
  // In both of these, what is never drawn causes nearly all the refusals.
  CHECK_THAT(warning_for("{classes: [{arrival_rate: 0.2, service: Exp(1)}, {arrival_rate: 1e-9, "
                         "service: 1e4}], capacity: 10, preemption: {service: none}}"),
             ContainsSubstring("class \"2\" came up too seldom"));
  CHECK_THAT(warning_for("{classes: [{arrival_rate: 0.2, service: {dist: discrete, values: [1, "
                         "1e4], probabilities: [0.999999999, 1e-9]}}], capacity: 8}"),
             ContainsSubstring("the largest time or volume"));
}

TEST_CASE("switches that never last long enough to fill the room earn no warning") {
  const Simulation run = simulate(scenario_of(R"(
    classes:
      - arrival_rate: 0.3
        service: Exp(1)
        switchover: {dist: hyperexponential, probabilities: [0.8, 0.2], rates: [32, 8]}
    capacity: 20)"));
  // From the Markov chain.
  check_estimate(run, first_blocking, 2.53202e-11, 0.02);
}

TEST_CASE("splitting gives the same results on any number of threads") {
  const Scenario scenario = scenario_of(rare_above_common, 300'000);
  const Simulation alone = simulate(scenario, {.threads = 1});
  CHECK(alone.estimator == "regenerative+rare_event");
  check_same_results(alone, simulate(scenario, {.threads = 4}));
}

TEST_CASE("splitting does not depend on the units of time and volume") {
  const auto blocking_in_units = [](double time, double volume) {
    const CustomerClass upper{.arrival_rate = {0.2 / time},
                              .service = Hyperexponential{{0.5, 0.5}, {1 / time, 4 / time}},
                              .volume = Exponential{1 / volume}};
    const Scenario scenario{
        .classes = {upper, upper}, .volume_limit = 25 * volume, .run = {.arrivals = 200'000}};
    return value_of(simulate(scenario), first_blocking);
  };
  const double plain = blocking_in_units(1, 1);
  CHECK(plain > 0);
  CHECK_THAT(blocking_in_units(0x1p-30, 0x1p30), WithinRel(plain, 1e-9));
}

TEST_CASE("max_seconds ends a splitting that cannot reach its precision") {
  const Simulation run = simulate(scenario_of(
      rare_above_common + "run: {estimator: rare_event, relative_error: 1e-5, max_seconds: 1}"));
  CHECK(run.ending == Ending::out_of_time);
  CHECK_THAT(run.notes.back(), ContainsSubstring("max_seconds"));
}

TEST_CASE("an interrupt during splitting leaves the results so far") {
  Scenario scenario = scenario_of(rare_above_common + "run: {estimator: rare_event}", 4'000'000);
  std::atomic<bool> interrupt = false;
  const Simulation run =
      simulate(scenario,
               {.progress = [&](double done) { interrupt = done > 0.2; }, .interrupt = &interrupt});
  CHECK(run.ending == Ending::interrupted);
  CHECK(run.arrivals < 4'000'000);
  CHECK(value_of(run, first_blocking) > 0);
}

}  // namespace switchq
