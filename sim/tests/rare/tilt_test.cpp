// Importance sampling: the tilted laws against closed forms, and its losses against exact methods.
#include "rare/tilt.hpp"
#include "engine/variates.hpp"
#include "rare_testing.hpp"

namespace switchq::sim {
namespace {

const std::string tilted_note = "estimated by splitting with importance sampling";

bool has_tilt(const std::string& yaml) {
  const Scenario scenario = resolve(scenario_of(yaml));
  const Model model(scenario);
  return Tilt::of(scenario, model).has_value();
}

}  // namespace

TEST_CASE("a tilted law has the closed form's cumulant and tail") {
  struct Case {
    Distribution distribution;
    /// E exp(X), and the tilted chance of more than 1.5.
    double growth;
    double tail;
  };
  const double e = std::exp(1);
  const std::vector<Case> cases = {
      {Deterministic{2}, e * e, 1},
      {Exponential{3}, 1.5, std::exp(-3)},
      {Erlang{2, 3}, 2.25, 4 * std::exp(-3)},
      {Gamma{0.5, 2}, std::sqrt(2), std::erfc(std::sqrt(1.5))},
      {Hyperexponential{{0.5, 0.5}, {2, 3}}, 1.75, (std::exp(-1.5) + 0.75 * std::exp(-3)) / 1.75},
      {Discrete{{1, 2, 900}, {0.75, 0.25, 0}}, (3 * e + e * e) / 4, e / (3 + e)},
      {Empirical{std::make_shared<const std::vector<double>>(std::vector{1.0, 2.0, 1.0, 1.0})},
       (3 * e + e * e) / 4, e / (3 + e)}};
  for (const auto& [distribution, growth, tail] : cases) {
    INFO(to_string(distribution));
    const SharedLaw law = law_of(distribution);
    CHECK_THAT(law->cumulant(1), WithinRel(std::log(growth), 1e-13));
    CHECK_THAT(law->tilted(1)->survival(1.5), WithinRel(tail, 1e-13));
  }
  CHECK(law_of(Exponential{1})->cumulant(1) == never);
  CHECK(law_of(Lognormal{0, 1})->cumulant(0.01) == never);
}

TEST_CASE("the tilt of M/M/1 exchanges the rates of arrival and service") {
  const Scenario scenario =
      resolve(scenario_of("{classes: [{arrival_rate: 0.3, service: Exp(1)}], capacity: 20}"));
  const Model model(scenario);
  const Tilt tilt = Tilt::of(scenario, model).value();
  CHECK_THAT(tilt.theta, WithinRel(0.7, 1e-4));
  CHECK_THAT(tilt.model.mean_arrival_gap, WithinRel(1, 1e-4));
  CHECK_THAT(tilt.model.laws[service_of(0)]->survival(1), WithinRel(std::exp(-0.3), 1e-4));
}

TEST_CASE("there is no tilt where its likelihood would be wrong or infinite") {
  const std::string one_class =
      GENERATE("{arrival_rate: 1.2, service: Exp(1)}",
               "{arrival_rate: 0.3, service: {dist: lognormal, mu: 0, sigma: 1}}",
               "{arrival_rate: 0.3, service: Exp(1), switchover: Exp(0.1)}",
               "{arrival_rate: [0.3, 0.2], service: Exp(1)}",
               "{arrival_rate: 0.3, service: Exp(1), service_speed: 2}",
               "{arrival_rate: 0.3, service: Exp(1), patience: 5}",
               "{arrival_rate: 0.1, service: Exp(1), batch: 2}",
               "{arrivals: {process: renewal, gap: 3}, service: Exp(1)}");
  INFO(one_class);
  CHECK_FALSE(has_tilt("{capacity: 20, classes: [" + one_class + "]}"));
}

TEST_CASE("there is no tilt where identical repeats make a tail heavy") {
  const std::string classes =
      "capacity: 20\nclasses: [&c {arrival_rate: 0.1, service: Exp(1)}, *c]\n";
  CHECK(has_tilt(classes + "preemption: {service: repeat}"));
  CHECK_FALSE(has_tilt(classes + "preemption: {service: repeat_identical}"));
}

TEST_CASE("importance sampling gives the Markov chain's losses under each rule") {
  struct Case {
    const char* rules;
    std::array<double, 2> blocking;
  };
  const Case each =
      GENERATE(Case{"{service: resume, switchover: resume}", {1.5347e-11, 3.1305e-11}},
               Case{"{service: repeat, switchover: repeat}", {2.9058e-12, 6.6444e-12}},
               Case{"{service: loss, switchover: repeat}", {2.4370e-14, 4.0141e-14}},
               Case{"{service: none, switchover: resume}", {4.2070e-12, 1.1315e-11}});
  INFO(each.rules);
  const Simulation run = split_run(fmt::format(R"yaml(
    classes:
      - {{arrival_rate: 0.2, service: "Er(2, 3)", switchover: Exp(8), volume: 1}}
      - {{arrival_rate: 0.3, switchover: "Er(2, 10)", volume: 2,
         service: {{dist: hyperexponential, probabilities: [0.7, 0.3], rates: [2, 1]}}}}
    volume_limit: 44
    preemption: {})yaml",
                                               each.rules),
                                   2'000'000);
  for (const std::size_t k : {0, 1}) {
    CHECK(row_of(run, {Metric::blocking_probability, k}).note == tilted_note);
    check_estimate(run, {Metric::blocking_probability, k}, each.blocking[k], 0.05);
  }
}

TEST_CASE("importance sampling weighs the volumes that lengthen a service") {
  const Simulation run = split_run(R"(
    classes:
      - {arrival_rate: 0.15, service: 0.2, service_per_volume: 0.5,
         volume: {dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}}
    volume_limit: 20)");
  CHECK(row_of(run, {Metric::blocking_probability}).note == tilted_note);
  // From the matrix_transform method.
  check_estimate(run, {Metric::blocking_probability}, 3.21406e-10, 0.02);
  check_estimate(run, {Metric::volume_loss_probability}, 5.77603e-10, 0.02);
}

TEST_CASE("importance sampling gives the same results on any number of threads") {
  const Scenario scenario =
      scenario_of("{classes: [{arrival_rate: 0.4, service: 1}], capacity: 15}", 300'000);
  const Simulation alone = simulate(scenario, {.threads = 1});
  CHECK(row_of(alone, {Metric::blocking_probability}).note == tilted_note);
  check_same_results(alone, simulate(scenario, {.threads = 4}));
}

}  // namespace switchq::sim
