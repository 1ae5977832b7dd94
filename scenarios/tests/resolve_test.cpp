// Distributions, defaults, and the checks on what a scenario means.
#include <cmath>
#include <numbers>

#include "support.hpp"

namespace switchq {

namespace {

Scenario single_server(double arrival_rate, const Distribution& service) {
  Scenario scenario;
  scenario.classes = {{.arrival_rate = {arrival_rate}, .service = service}};
  return scenario;
}

const std::string two_classes =
    "classes:\n"
    "  - {name: a, arrival_rate: 1, service: 0.1}\n"
    "  - {name: b, arrival_rate: 1, service: 0.1";

}  // namespace

TEST_CASE("names and enumerators go together") {
  CHECK(to_string(Metric::busy_period_lst) == "busy_period_lst");
  CHECK(to_string(Metric::throughput) == "throughput");
  CHECK(metric_named("loss_probability") == Metric::loss_probability);
  CHECK(metric_named("transient_mean_number") == Metric::transient_mean_number);
  CHECK(method_named("auto") == Method::automatic);
  CHECK(method_named("Product-Form") == Method::product_form);
  CHECK(to_string(Method::tikhonenko_priority) == "tikhonenko_priority");
  CHECK(to_string(ServiceRule::repeat_identical) == "repeat_identical");
  CHECK_FALSE(metric_named("loss"));
}

TEST_CASE("means match their closed forms") {
  CHECK(mean(Erlang{3, 200}) == 0.015);
  CHECK(mean(Gamma{2.5, 4}) == 0.625);
  CHECK(mean(Uniform{1, 4}) == 2.5);
  CHECK(mean(Hyperexponential{{0.25, 0.75}, {1, 3}}) == 0.5);
  CHECK(mean(Discrete{{64, 1500}, {0.75, 0.25}}) == 423);
  CHECK(mean(Pareto{3, 2}) == 3);
  CHECK(std::isinf(mean(Pareto{1, 2})));
  CHECK_THAT(mean(Lognormal{-1, 2}), WithinRel(std::exp(1.0), 1e-15));
  CHECK_THAT(mean(Weibull{0.5, 3}), WithinRel(6, 1e-15));
  CHECK(mean(Triangular{1, 2, 6}) == 3);
  CHECK(mean(Mixture{{0.25, 0.75, 0}, {Deterministic{4}, Exponential{0.5}, Pareto{1, 1}}}) == 2.5);
  CHECK_THAT(mean(Normal{0, 3}), WithinRel(3 * std::sqrt(2 / std::numbers::pi), 1e-15));
  // Far below 0 the mean is 1/a − 2/a³ + 10/a⁵ − 74/a⁷ + 706/a⁹ − ..., from Mills' ratio.
  CHECK_THAT(mean(Normal{-25, 1}), WithinRel(0.04 - 2 / std::pow(25, 3) + 10 / std::pow(25, 5) -
                                                 74 / std::pow(25, 7) + 706 / std::pow(25, 9),
                                             1e-10));
  CHECK(mean(Normal{1e6, 1}) == 1e6);
  // m1 = 1/3 + 2/3 m2 and m2 = 1/4 + 1/4 m1 give m1 = 0.6 and m2 = 0.4.
  CHECK_THAT(mean(PhaseType{{0.25, 0.75}, {{-3, 2}, {1, -4}}}), WithinRel(0.45, 1e-15));
}

TEST_CASE("the support leaves out impossible values") {
  const Discrete discrete{{5, 1, 3, 9}, {0.5, 0, 0.5, 0}};
  CHECK(minimum(discrete) == 3);
  CHECK(maximum(discrete) == 5);
  CHECK(minimum(Pareto{2, 7}) == 7);
  const Mixture mixture{{0.5, 0.5, 0}, {Uniform{2, 3}, Triangular{1, 1, 2}, Exponential{1}}};
  CHECK((minimum(mixture) == 1 && maximum(mixture) == 3));
  CHECK(minimum(Exponential{2}) == 0);
  CHECK(std::isinf(maximum(Weibull{2, 1})));
  CHECK(to_string(Erlang{3, 200}) == "Er(3, 200)");
}

TEST_CASE("resolve fills in the defaults") {
  // A lone stay of 1, stretched to 2 by the load.
  const Scenario scenario = resolve(single_server(0.5, Exponential{1}));
  CHECK(scenario.classes[0].name == "1");
  CHECK(scenario.measure.lst_points == Numbers{0.05, 0.3, 1});
  CHECK(scenario.measure.times == Numbers{0.7, 2, 6});
  CHECK(scenario.measure.quantiles == Numbers{0.5, 0.9, 0.99});
  CHECK(scenario.measure.transient_times == Numbers{});
  CHECK(scenario.measure.joint_numbers.value().empty());
  CHECK(scenario.run.arrivals == 10'000'000U);
  CHECK(parsed(two_classes + "}").measure.joint_numbers.value().size() == 66);
}

TEST_CASE("default points only rescale with the unit of time") {
  for (const double load : {0.1, 0.5, 0.6, 0.8, 2.0}) {
    const Measure base = resolve(single_server(load, Exponential{1})).measure;
    for (const double unit : {1e-9, 1e9}) {
      const Measure scaled = resolve(single_server(load / unit, Exponential{1 / unit})).measure;
      for (std::size_t i = 0; i < 3; ++i) {
        CHECK_THAT(scaled.times->at(i), WithinRel(base.times->at(i) * unit, 1e-14));
        CHECK_THAT(scaled.lst_points->at(i), WithinRel(base.lst_points->at(i) / unit, 1e-14));
      }
    }
  }
}

TEST_CASE("default points survive infinite means and zero times") {
  CHECK(resolve(single_server(1, Pareto{0.5, 1})).measure.times == Numbers{4, 20, 200});
  CHECK(resolve(single_server(10, Deterministic{0})).measure.times == Numbers{0.07, 0.2, 0.3});
}

TEST_CASE("a precision run gets a target and a time limit") {
  const std::string precise = one_class + "run: {relative_error: 0.1}\n";
  const RunSettings run = parsed(precise).run;
  CHECK(run.target == std::vector{Metric::mean_sojourn});
  CHECK(run.max_seconds == 600);
  CHECK_FALSE(run.arrivals);
  CHECK(parsed(precise + "study: {vary: {servers: [1, 2]}, metrics: traffic}").run.target ==
        run.target);
  CHECK(parsed(precise + "capacity: 3").run.target == std::vector{Metric::loss_probability});
  CHECK(parsed(precise + "study: {vary: {servers: [1, 2]}, metrics: throughput}").run.target ==
        std::vector{Metric::throughput});
}

TEST_CASE("the points of expected rows join the sorted lists") {
  const Measure measure = parsed(one_class + R"(
measure: {lst_points: [2, 1, 2]}
expected:
  - {metric: busy_period_lst, at: 1.5, value: 1, tolerance: 0}
  - {metric: number_pmf, class: 1, at: 14, value: 1, tolerance: 0}
  - {metric: joint_pgf, at: 0.5, value: 1, tolerance: 0}
)")
                              .measure;
  CHECK(measure.lst_points == Numbers{1, 1.5, 2});
  CHECK(measure.numbers_up_to == 14);
  CHECK(measure.pgf_points == std::vector<Numbers>{{0.5}});
}

TEST_CASE("distributions take a normal form, once") {
  const Scenario once =
      resolve(single_server(1, Discrete{{1, 2, 3, 4}, {0.333333, 0, 0.333333, 0.333333}}));
  const auto& thirds = std::get<Discrete>(once.classes[0].service);
  CHECK(thirds.values == Numbers{1, 3, 4});
  CHECK_THAT(thirds.probabilities[1], WithinRel(1.0 / 3, 1e-15));
  CHECK(std::get<Discrete>(resolve(once).classes[0].service) == thirds);
  CHECK(
      std::get<Deterministic>(resolve(single_server(1, Uniform{2, 2})).classes[0].service).value ==
      2);
}

TEST_CASE("a scenario built in code is checked like a file") {
  CHECK(refusal([] { resolve(single_server(1, Exponential{-2})); }) ==
        R"(class "1": service.rate must be positive, not -2)");
  CHECK(refusal([] { resolve(single_server(1, Empirical{})); }) ==
        R"(class "1": service has no measured values)");
  CHECK(refusal([] { resolve({}); }) == "classes must not be empty");
}

TEST_CASE("impossible parameters are refused") {
  check_refusals({
      {with_service(".nan"), "service must be a finite number, not nan"},
      {with_service("-1"), "service must not be negative"},
      {with_service("Exp(inf)"), "service.rate must be a finite number"},
      {with_service("Exp(1e-200)"), "outside the limits of 1e-30 to 1e+30"},
      {with_service("{dist: exponential, mean: 0}"), "service.mean must be positive"},
      {with_service("Er(0, 1)"), "service.k must be between 1 and"},
      {with_service("'U[2, 1]'"), "service.max must be at least min (2)"},
      {with_service("{dist: weibull, shape: 0.001, scale: 1}"), "shape must be between 0.05"},
      {with_service("{dist: discrete, values: [1, 2], probabilities: [0.5, 0.4]}"),
       "must add up to 1, not 0.9"},
      {with_service("{dist: discrete, values: [1, 2], probabilities: [1.5, -0.5]}"),
       "probabilities.1 must be between 0 and 1"},
      {with_service("{dist: hyperexponential, rates: [1, 2], probabilities: [1]}"),
       "must have 2 entries, not 1"},
      {with_service("{dist: phase_type, initial: [1, 0], generator: [[-1, 1], [1, -1]]}"),
       "phases that never end"},
      {with_service("{dist: phase_type, initial: [1, 0], generator: [[-1, 2], [0, -1]]}"),
       "generator.1 must add up to 0 or less"},
      {with_service("{dist: phase_type, initial: [1, 0], generator: [[-1], [0, -1]]}"),
       "generator.1 must have 2 entries"},
      {with_service("{dist: triangular, min: 1, mode: 3, max: 2}"), "mode must be between 1 and 2"},
      {with_service("{dist: normal, mu: -31, sigma: 1}"), "more than 30 sigma below 0"},
      {with_service("{dist: normal, mu: -1, sigma: 0}"), "mu must be positive"},
      {with_service("{dist: gamma, mean: 1, sd: 1000}"),
       "sd must be 0, or from 0.001 to 100 times"},
      {with_service("{dist: mixture, probabilities: [0.5, 0.5], of: [1, Exp(-1)]}"),
       "service.of.2.rate must be positive"},
      {with_service("1, service_speed: [1, 0]"), "service_speed.2 must be positive"},
      {one_class + "measure: {quantiles: [99]}", "such as 0.99, not 99"},
      {one_class + "measure: {pgf_points: [[0.5, 0.5]]}", "one entry for each class: 1, not 2"},
      {one_class + "run: {confidence: 95}", "such as 0.95, not 95"},
      {one_class + "run: {arrivals: 5, busy_periods: 5}", "give one of the two"},
      {one_class + "run: {target: joint_pgf}", "needs points in measure.pgf_points"},
      {one_class + "run: {relative_error: 0.1, target: traffic}",
       "is traffic, which only the solver gives"},
      {one_class + "servers: 2\nrun: {relative_error: 0.1, target: service_cycle_lst}",
       "only for one server"},
      {one_class +
           "discipline: processor_sharing\nrun: {relative_error: 0.1, target: class_period_lst}",
       "only for one server"},
      {"classes: [{arrival_rate: 1, service: 0.1}, {arrival_rate: 1, service: 0.1}]\n"
       "preemption: {service: none}\nrun: {relative_error: 0.1, target: switch_cycle_lst}",
       "with preemptive priorities"},
  });
}

TEST_CASE("a combination with no defined meaning is refused") {
  const std::string sharing = "discipline: processor_sharing\n";
  check_refusals({
      {two_classes + ", switchover: 1}\nservers: 2",
       R"(t.yaml:3:58: class "b": switchover has no defined meaning with 2 servers)"},
      {two_classes + ", switchover_from: {a: 1}}\n" + sharing,
       "switchover_from.a has no defined meaning with processor_sharing"},
      {one_class + sharing + "servers: 2",
       "t.yaml:3:10: servers must be 1 under processor_sharing"},
      {one_class + sharing + "preemption: P12", "preemption has no defined meaning"},
      {two_classes + ", switchover_from: {zzz: 1}}",
       R"(unknown class "zzz"; the choices are a, b)"},
      {two_classes + ", switchover_from: {a: 1, 1: 2}}", R"(class "a" is named twice)"},
      {two_classes + "}\n  - {name: a, arrival_rate: 1, service: 1}",
       "each class needs a name of its own"},
  });
  CHECK(parsed(two_classes + ", switchover: 0}\nservers: 2").servers == 2);
}

TEST_CASE("switchover_from may name the class itself") {
  // The server has left a for b when another a arrives: the class that it last faced is a.
  const Scenario scenario = parsed(two_classes + "}", {{"classes.a.switchover_from.a", "2"}});
  CHECK(mean(scenario.classes[0].switchover_from.at("a")) == 2);
}

TEST_CASE("only a system that stays empty for ever is refused") {
  check_refusals({
      {"classes: [{arrival_rate: [0, 1], service: 1}]", "nothing ever happens"},
      {one_class + "capacity: 0", "capacity must be at least 1"},
      {with_service("1, capacity: 0"), "admit nobody"},
      {with_service("1, volume: 2") + "volume_limit: 1", "no customer's volume can ever fit"},
      {with_service("1, volume: U[1, 2]") + "volume_limit: 1", "no customer's volume can ever fit"},
  });
  CHECK_NOTHROW(parsed(with_service("1, volume: 1") + "volume_limit: 1"));
  CHECK_NOTHROW(parsed(two_classes + ", volume: 2, capacity: 0}\nvolume_limit: 1"));
  CHECK_NOTHROW(parsed(two_classes + "}", {{"classes.a.arrival_rate", "0"}}));
}

TEST_CASE("the class and argument of a row must fit its metric") {
  const auto row = [](const std::string& keys) {
    return one_class + "expected: [{value: 1, tolerance: 0, metric: " + keys + "}]";
  };
  check_refusals({
      {row("traffic"), R"(expected.1 needs a "class" for traffic)"},
      {row("idle_probability, class: 1"), "idle_probability is of the whole system"},
      {row("traffic, class: 2"), R"(unknown class "2")"},
      {row("traffic, class: 1, at: 1"), "traffic has no argument"},
      {row("busy_period_lst"), R"(needs an "at")"},
      {row("busy_period_lst, at: [1]"), "must be one number"},
      {row("number_pmf, class: 1, at: 0.5"), "must be a whole number"},
  });
}

}  // namespace switchq
