// What `solve` gives for unusual systems, and what it leaves out.
#include <array>

#include "internal/metrics.hpp"
#include "support.hpp"
#include "transform/transform.hpp"

namespace switchq::analytic::transform::test {
namespace {

constexpr std::array preemptive_rules = {ServiceRule::resume, ServiceRule::repeat,
                                         ServiceRule::repeat_identical, ServiceRule::loss};

/// With every kind of row, in a unit of time that is `unit` times shorter.
Scenario two_classes(ServiceRule rule, double unit = 1) {
  Scenario scenario;
  scenario.classes = {{.arrival_rate = {0.25 / unit},
                       .service = Erlang{2, 4 / unit},
                       .switchover = Exponential{8 / unit}},
                      {.arrival_rate = {0.25 / unit},
                       .service = Gamma{2.5, 4 / unit},
                       .switchover = Erlang{2, 8 / unit}}};
  scenario.preemption.service = rule;
  scenario.measure = {{{0.5 / unit}},  {{2 * unit}}, {{0.9}},     3,
                      {{{0.5, 0.25}}}, {{{1, 2}}},   {{2 * unit}}};
  return scenario;
}

double value_of(const Solution& solution, Metric metric, std::optional<std::size_t> customer_class,
                const At& at = {}) {
  return row_of(solution, metric, customer_class, at).value.value_or(std::nan(""));
}

/// The most that a row may claim as its error, relative to its value or to the unit of its metric.
double largest_error(const Computed& row) {
  using scenarios::Argument;
  const Argument argument = scenarios::traits_of(row.quantity.metric).argument;
  if (argument == Argument::quantile) return 1e-3;
  const bool is_inverted = argument == Argument::time || argument == Argument::transient_time;
  return is_inverted ? 1e-4 : 1e-9;
}

/// Within the two error estimates, which must be small themselves.
void check_agreement(const Computed& a, const Computed& b, double factor = 1) {
  INFO(label(a));
  REQUIRE(a.value);
  REQUIRE(b.value);
  const double scale = std::max(factor, b.value.value_or(0));
  CHECK(a.error_estimate * factor <= largest_error(a) * scale);
  CHECK(b.error_estimate <= largest_error(b) * scale);
  CHECK_THAT(a.value.value_or(0) * factor,
             WithinAbs(b.value.value_or(0),
                       a.error_estimate * factor + b.error_estimate + 1e-15 * b.value.value_or(0)));
}

int power_of_time(Metric metric) {
  if (metric == Metric::busy_period_variance) return 2;
  if (metric == Metric::throughput) return -1;
  return metric == Metric::busy_period_mean || metric == Metric::mean_sojourn ||
         metric == Metric::sojourn_quantile || metric == Metric::mean_wait;
}

}  // namespace

TEST_CASE("a change of the unit of time only rescales the results") {
  const ServiceRule rule = GENERATE(from_range(preemptive_rules));
  const Solution base = solved(two_classes(rule));
  for (const double unit : {1e-9, 1e9}) {
    const Solution scaled = solved(two_classes(rule, unit));
    REQUIRE(scaled.rows.size() == base.rows.size());
    for (std::size_t i = 0; i < base.rows.size(); ++i) {
      check_agreement(base.rows[i], scaled.rows[i],
                      std::pow(unit, power_of_time(base.rows[i].quantity.metric)));
    }
  }
}

TEST_CASE("results that come from different formulas fit together") {
  Scenario scenario = two_classes(GENERATE(from_range(preemptive_rules)));
  if (GENERATE(false, true)) scenario.classes[1].service = Deterministic{0};
  const double late = 2000;
  const int highest = 60;
  scenario.measure.transient_times = {late};
  scenario.measure.numbers_up_to = highest;
  scenario.measure.joint_numbers->clear();
  for (int n = 0; n <= 25; ++n) scenario.measure.joint_numbers->push_back({double(n), 2});
  const Solution solution = solved(scenario);

  double shares = value_of(solution, Metric::idle_probability, whole_system);
  for (const std::size_t k : {0, 1}) {
    for (const auto& [stationary, transient] :
         {std::pair(Metric::switching_probability, Metric::transient_switching_probability),
          {Metric::serving_probability, Metric::transient_serving_probability},
          {Metric::mean_number, Metric::transient_mean_number}}) {
      check_agreement(row_of(solution, stationary, k), row_of(solution, transient, k, late));
      CHECK(row_of(solution, transient, k, late).error_estimate < 1e-4);
      if (stationary != Metric::mean_number) shares += value_of(solution, stationary, k);
    }
  }
  CHECK_THAT(shares, WithinAbs(1, 1e-14));

  double number = 0;
  for (int n = 0; n <= highest; ++n)
    number += n * value_of(solution, Metric::number_pmf, 1, double(n));
  CHECK_THAT(number, WithinRel(value_of(solution, Metric::mean_number, 1), 1e-7));
  double two = 0;
  for (const auto& state : *scenario.measure.joint_numbers) {
    two += value_of(solution, Metric::joint_pmf, whole_system, state);
  }
  CHECK_THAT(two, WithinAbs(value_of(solution, Metric::number_pmf, 1, 2.0), 1e-10));
}

TEST_CASE("a class without arrivals changes nothing") {
  const Scenario plain = two_classes(GENERATE(from_range(preemptive_rules)));
  const std::size_t place = GENERATE(0, 1, 2);
  Scenario padded = plain;
  padded.classes.insert(
      padded.classes.begin() + long(place),
      {.arrival_rate = {0}, .service = Exponential{4}, .switchover = Exponential{2}});
  const auto pad = [&](std::vector<double>& point) {
    point.insert(point.begin() + long(place), 0);
  };
  pad(padded.measure.pgf_points->front());
  pad(padded.measure.joint_numbers->front());
  const Solution solution = solved(padded);
  for (const Computed& row : solved(plain).rows) {
    auto [metric, customer_class, at] = row.quantity;
    // The papers define ρ_1 in a way of its own, which passes to whichever class is listed first.
    if (metric == Metric::traffic && place == 0) continue;
    if (customer_class >= place) customer_class = customer_class.value_or(0) + 1;
    if (auto* point = std::get_if<std::vector<double>>(&at)) pad(*point);
    check_agreement(row, row_of(solution, metric, customer_class, at));
  }
  check_row(row_of(solution, Metric::number_pmf, place, 0.0), 1, 0);
  if (place == 0) check_null(row_of(solution, Metric::busy_period_mean, 0), "undefined");
}

TEST_CASE("the generating function has a value where its formula is 0 / 0") {
  // z_1 = π̄_1(λ_2 (1 - z_2)): M/M/1 with λ = 0.5 and μ = 1 has π(0.75) = 0.5.
  Scenario scenario = scenario_of(
      "classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 1, service: Exp(8)}]");
  scenario.measure.pgf_points = {{0.5, 0.25}, {0.4999, 0.25}, {0.5001, 0.25}};
  const auto rows = solved(scenario, {Metric::joint_pgf}).rows;
  CHECK(rows[1].error_estimate < 1e-10);
  CHECK_THAT(rows[1].value.value_or(0),
             WithinAbs((rows[0].value.value_or(1) + rows[2].value.value_or(1)) / 2, 1e-8));
}

TEST_CASE("infinite moments are reported as such") {
  const auto with_service = [](const Distribution& service, ServiceRule rule) {
    Scenario scenario = two_classes(rule);
    scenario.classes[1].arrival_rate = {0.01};
    scenario.classes[1].service = service;
    return solved(scenario, {Metric::busy_period_mean, Metric::busy_period_variance,
                             Metric::mean_sojourn, Metric::serving_probability});
  };
  // An identical repetition takes (exp(σX) - 1) / σ, with σ = 0.25.
  for (const auto& [solution, work] :
       {std::pair(with_service(Pareto{1.5, 1}, ServiceRule::resume), 3.0),
        {with_service(Exponential{0.5}, ServiceRule::repeat_identical), 4.0}}) {
    check_row(row_of(solution, Metric::serving_probability, 1), 0.01 * work, 1e-15);
    CHECK(row_of(solution, Metric::busy_period_mean, whole_system).value);
    CHECK(row_of(solution, Metric::busy_period_variance, 0).value);
    check_null(row_of(solution, Metric::busy_period_variance, whole_system), "infinite");
    check_null(row_of(solution, Metric::mean_sojourn, 1), "infinite");
  }
  for (const Solution& solution : {with_service(Pareto{1, 1}, ServiceRule::resume),
                                   with_service(Lognormal{-3, 0.1}, ServiceRule::repeat_identical),
                                   with_service(Deterministic{1e5}, ServiceRule::repeat)}) {
    check_null(row_of(solution, Metric::busy_period_mean, whole_system), "infinite mean time");
  }
  CHECK(row_of(with_service(Pareto{0.5, 1}, ServiceRule::loss), Metric::mean_sojourn, 1).value);
}

TEST_CASE("a service that practically never finishes makes its busy periods defective") {
  Scenario scenario = two_classes(ServiceRule::repeat);
  scenario.classes[1].service = Deterministic{1e5};
  scenario.measure.lst_points = {0.25};
  scenario.measure.times = {1000};
  const Solution solution = solved(scenario);
  check_null(row_of(solution, Metric::traffic, 1), "for ever");
  CHECK(row_of(solution, Metric::mean_sojourn, 0).value);
  // A busy period ends only if class 1 starts it and class 2, of rate 0.25, does not join it.
  check_agreement(row_of(solution, Metric::busy_period_lst, 0, 0.25),
                  row_of(solution, Metric::busy_period_cdf, whole_system, 1000.0), 0.5);
}

TEST_CASE("rare interruptions cost no digits") {
  Scenario scenario = two_classes(GENERATE(from_range(preemptive_rules)));
  scenario.classes[0].arrival_rate = {1e-15};
  scenario.classes[1].switchover = Deterministic{0};
  // Pollaczek–Khinchin for the second class alone.
  check_row(row_of(solved(scenario, {Metric::mean_sojourn}), Metric::mean_sojourn, 1),
            0.625 + 0.25 * (2.5 * 3.5 / 16) / (2 * (1 - 0.25 * 0.625)), 1e-12);
}

TEST_CASE("a service that follows its volume keeps that part when it is repeated") {
  const ServiceRule rule = GENERATE(from_range(preemptive_rules));
  Scenario by_volume = two_classes(rule);
  by_volume.classes[1].service = Deterministic{0.25};
  by_volume.classes[1].service_speed = {2};
  by_volume.classes[1].service_per_volume = 0.5;
  by_volume.classes[1].volume = Uniform{1, 3};
  Scenario by_time =
      two_classes(rule == ServiceRule::repeat ? ServiceRule::repeat_identical : rule);
  by_time.classes[1].service = Uniform{0.375, 0.875};
  const Solution solution = solved(by_volume);
  const Solution expected = solved(by_time);
  for (const Computed& row : expected.rows) {
    const auto& [metric, customer_class, at] = row.quantity;
    if (metric != Metric::mean_volume)
      check_agreement(row, row_of(solution, metric, customer_class, at));
  }

  // Beyond the mean volume times the mean number, it adds λ Cov(volume, time in service).
  const double interruption = value_of(solution, Metric::busy_period_mean, 0) * 0.25 + 1;
  const auto stay = [&](double volume) {
    const double x = 0.125 + 0.25 * volume;
    if (rule == ServiceRule::loss) return -std::expm1(-0.25 * x) / 0.25;
    return interruption * (1 + 0.25 * 0.25) *
           (rule == ServiceRule::resume ? x : std::expm1(0.25 * x) / 0.25);
  };
  double covariance = 0;
  for (int i = 0; i < 1000; ++i) {
    const double volume = 1.001 + 0.002 * i;
    covariance += (volume - 2) * stay(volume) / 1000;
  }
  CHECK_THAT(value_of(solution, Metric::mean_volume, whole_system),
             WithinRel(2 * value_of(solution, Metric::mean_number, 1) + 0.25 * covariance, 1e-6));
}

TEST_CASE("what takes no time has an atom at zero") {
  const Solution solution = solved(scenario_of(R"({measure: {times: [0], quantiles: [0.25]},
    classes: [{arrival_rate: 1, service: {dist: discrete, values: [0, 1], probabilities: [0.75, 0.25]}}]})"));
  check_row(row_of(solution, Metric::busy_period_cdf, whole_system, 0.0), 0.75, 1e-14);
  check_row(row_of(solution, Metric::sojourn_cdf, 0, 0.0), 0.75 * 0.75, 1e-14);
  check_row(row_of(solution, Metric::sojourn_quantile, 0, 0.25), 0, 0);

  for (const Computed& row : solved(scenario_of("classes: [{arrival_rate: 1, service: 0}]")).rows) {
    INFO(label(row));
    CHECK(row.value);
  }
}

TEST_CASE("a jump counts at its own time, unless a continuous time may lie just beside it") {
  Scenario scenario = scenario_of(
      "{measure: {times: [0.3]}, classes: [{arrival_rate: 1, service: 0.2, switchover: 0.1}]}");
  check_row(row_of(solved(scenario), Metric::busy_period_cdf, whole_system, 0.3), std::exp(-0.3),
            1e-7);
  scenario.classes[0].service = Deterministic{0.3};
  scenario.classes[0].switchover = Exponential{1e9};
  check_row(row_of(solved(scenario), Metric::busy_period_cdf, whole_system, 0.3), 0, 0.5);
}

TEST_CASE("an unstable class without volume leaves the mean volume finite") {
  const Scenario scenario = scenario_of(
      "classes: [{arrival_rate: 0.5, service: Exp(1), volume: 3}, {arrival_rate: 2, service: 1}]");
  check_row(row_of(solved(scenario), Metric::mean_volume, whole_system), 3, 1e-13);
}

TEST_CASE("a slow quantity is left out unless it is asked for") {
  Scenario scenario;
  scenario.classes.assign(7, {.arrival_rate = {0.1}, .service = Exponential{1}});
  scenario.measure = {{{1}}, {{1}}, {{0.5}}, 1, {}, {{{2, 2, 2, 2, 2, 2, 2}}}};
  const Solution solution = solved(scenario);
  check_null(row_of(solution, Metric::joint_pmf, whole_system, std::vector<double>(7, 2)),
             "--metrics joint_pmf");
  CHECK_THAT(solution.notes.at(0), ContainsSubstring("joint_pmf"));
  CHECK(row_of(solution, Metric::sojourn_quantile, 6, 0.5).value);
}

TEST_CASE("an interrupt ends the solution") {
  const std::atomic<bool> interrupt = true;
  CHECK(transform_method()
            .solve(resolve(two_classes(ServiceRule::resume)), {.interrupt = &interrupt})
            .rows.empty());
}

TEST_CASE("the method says which assumption fails") {
  const auto [text, reason] = GENERATE(table<std::string, std::string>(
      {{"{servers: 2, classes: [{arrival_rate: 1, service: 1}]}", "several servers"},
       {"{discipline: processor_sharing, classes: [{arrival_rate: 1, service: 1}]}",
        "processor sharing"},
       {"{volume_limit: 2, classes: [{arrival_rate: 1, service: 1, volume: 1}]}", "volume"},
       {"classes: [{arrival_rate: 1, service: 1, capacity: 2}]", "capacity"},
       {"classes: [{arrival_rate: [1, 2], service: 1}]", "arrival rate"},
       {"classes: [{arrival_rate: 1, service: 1, service_speed: [1, 2]}]", "speed"},
       {"classes: [{arrival_rate: 1, service: 1}, {arrival_rate: 1, service: 1, switchover_from: "
        "{'1': 1}}]",
        "last class"},
       {"{discipline: fifo, classes: [{arrival_rate: 1, service: 1}, {arrival_rate: 1, "
        "service: 1, switchover: 1}]}",
        "has switchovers"},
       {"{idle: stay, classes: [{arrival_rate: 1, service: 1, switchover: 1}]}", "idle"},
       {"classes: [{arrival_rate: 1, service: 1, patience: 1}]", "patience"},
       {"classes: [{arrival_rate: 1, service: 1, batch: 2}]", "batch"},
       {"classes: [{arrivals: {process: renewal, gap: 2}, service: 1}]", "renewal"},
       {"{preemption: {service: repeat_identical}, classes: [{arrival_rate: 1, service: 1}, "
        "{arrival_rate: 1, service: Exp(1), volume: Exp(1), service_per_volume: 1}]}",
        "both"}}));
  const Applicability verdict = applicability(transform_method(), scenario_of(text));
  CHECK_FALSE(verdict.applies);
  CHECK_THAT(verdict.reason, ContainsSubstring(reason));
}

}  // namespace switchq::analytic::transform::test
