// Estimates that must be flagged, or get a wide interval, because of what a run has not seen.
// A check that flagged every run must fail here, so each case also has a row that must be trusted.
#include "seeds.hpp"

namespace switchq {
namespace {

using enum Metric;

TEST_CASE("cycles that nearly all lie in a few busy periods are flagged") {
  const auto at_rate = [](double rate) {
    return simulate(scenario_of(
        fmt::format(
            "{{classes: [{{arrival_rate: {}, service: Exp(1)}}], measure: {{lst_points: [1]}}}}",
            rate),
        1000));
  };
  CHECK_THAT(row_of(at_rate(0.999), {service_cycle_lst, 0, 1.0}).note,
             ContainsSubstring("independent"));
  check_estimate(at_rate(0.3), {service_cycle_lst, 0, 1.0}, 0.5, 0.03);
}

TEST_CASE("no loss observed gives an upper bound") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 40}]
run: {estimator: direct})",
                                              100'000));
  const Estimate row = row_of(run, {loss_probability, 0});
  CHECK(row.value == 0);
  CHECK(row.interval.low == 0);
  // The run lasts 200,000, and a busy period weighted by its length 2 / (1 − 0.5)² = 8.
  CHECK_THAT(row.interval.high, WithinRel(-std::log(0.025) * 8 / 200'000, 0.05));
}

TEST_CASE("an infinite variance is named, and spares what it does not touch") {
  const auto with_second_class = [](const std::string& service, const std::string& rule) {
    return simulate(scenario_of(fmt::format(R"(
classes: [{{arrival_rate: 0.3, service: Exp(1)}}, {{arrival_rate: 0.1, service: {}}}]
preemption: {{service: {}}}
measure: {{lst_points: [1]}})",
                                            service, rule),
                                300'000));
  };
  const auto is_named = [](const Simulation& run, const Quantity& quantity) {
    const Estimate row = row_of(run, quantity);
    return !row.reliable && row.note.find("variance is infinite") != std::string::npos;
  };
  const Simulation heavy = with_second_class("{dist: pareto, shape: 3, min: 1}", "resume");
  CHECK(is_named(heavy, {mean_sojourn, 1}));
  check_estimate(heavy, {mean_sojourn, 0}, 1 / 0.7);
  check_estimate(heavy, {idle_probability}, 0.55);
  CHECK(is_named(with_second_class("{dist: pareto, shape: 3, min: 1}", "none"), {mean_sojourn, 0}));

  const Simulation heavier = with_second_class("{dist: pareto, shape: 1.8, min: 1}", "resume");
  CHECK(is_named(heavier, {idle_probability}));
  CHECK(row_of(heavier, {busy_period_lst, whole, 1.0}).reliable);

  // E exp(4 × 0.3 B) is infinite for a service of rate 1, and finite for one of rate 2.
  CHECK(is_named(with_second_class("Exp(1)", "repeat_identical"), {mean_sojourn, 1}));
  CHECK_FALSE(is_named(with_second_class("Exp(2)", "repeat_identical"), {mean_sojourn, 1}));
}

TEST_CASE("a long service that the budget hardly ever draws is flagged") {
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 0.1, service: {dist: discrete, values: [1, 1e6], probabilities: "
      "[0.999999, 0.000001]}}]",
      100'000));
  CHECK_FALSE(row_of(run, {idle_probability}).reliable);
  check_estimate(simulate(scenario_of("classes: [{arrival_rate: 0.1, service: 1}]", 100'000)),
                 {idle_probability}, 0.9);
}

TEST_CASE("interruptions that the run never saw keep an interval open") {
  // One switch in a million is interrupted, and then lasts for a busy period of the first class.
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.1, service: Exp(1)}, {arrival_rate: 0.5, service: Exp(1), switchover: 1e-5}]
measure: {lst_points: [1]})",
                                              200'000));
  const Interval interval = row_of(run, {switch_cycle_lst, 1, 1.0}).interval;
  const double exact = std::exp(-1e-5 * (1 + 0.1 * (1 - mm1_busy_lst(0.1, 1))));
  CHECK(interval.low <= exact);
  CHECK(exact <= interval.high);
  CHECK(interval.high - interval.low < 1e-4);
}

TEST_CASE("a mean that rests on waits that the run never saw is flagged") {
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 1e-6, service: Exp(1)}, {arrival_rate: 1e-6, service: Exp(1e6)}]",
      200'000));
  CHECK_FALSE(row_of(run, {mean_sojourn, 1}).reliable);
  check_estimate(run, {mean_sojourn, 0}, 1 / (1 - 1e-6));
}

TEST_CASE("a congested regime that the run never reaches is flagged") {
  const auto mean_number_with = [](const std::string& settings) {
    return row_of(
        simulate(scenario_of(
            "{run: {estimator: direct}, classes: [{service: Exp(1), " + settings + "}]}", 200'000)),
        {mean_number, 0});
  };
  const std::string surge = "arrival_rate: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 2], capacity: ";
  const std::string thrashing = "arrival_rate: 0.1, service_speed: [1, 1, 1, 1, 1, 1, 1, 1, 0.03]";
  CHECK_THAT(mean_number_with(surge + "60").note, ContainsSubstring("congested regime"));
  CHECK_THAT(mean_number_with(thrashing).note, ContainsSubstring("congested regime"));
  CHECK(mean_number_with(surge + "10").reliable);
}

TEST_CASE("a long wait that only long busy periods hold stays within its interval") {
  const Seeds seeds =
      over_seeds("{classes: [{arrival_rate: 0.9, service: Exp(1)}], measure: {times: [70]}}",
                 100'000, {sojourn_cdf, 0, 70.0}, 1 - std::exp(-7));
  CHECK(seeds.reliable == 20);
  CHECK(seeds.missing == 0);
}

TEST_CASE("a queue of a seldom class that only long busy periods hold stays within its interval") {
  // The transform method and Brandwajn's agree on this value.
  const Seeds seeds = over_seeds(
      "classes: [{arrival_rate: 0.9, service: Exp(1)}, {arrival_rate: 0.003, service: Exp(5)}]",
      100'000, {number_pmf, 1, 7.0}, 3.87665e-4);
  CHECK(seeds.reliable == 20);
  CHECK(seeds.missing == 0);
}

TEST_CASE("a rare value far above the rest flags the rows that it would move, and no others") {
  const std::string rare_branch =
      "{dist: hyperexponential, rates: [1, 1e-4], probabilities: [0.999999, 0.000001]}";
  const auto [second_class, quantity] = GENERATE_REF(table<std::string, Quantity>({
      {"arrival_rate: 0.4, capacity: 6, service: " + rare_branch, {loss_probability, 1}},
      {"arrival_rate: 0.4, service: " + rare_branch, {sojourn_quantile, 1, 0.99}},
      {"arrival_rate: 0.4, service: 1, volume: " + rare_branch, {mean_volume}},
      {"arrival_rate: 1e-8, service: 1, volume: 9000", {mean_volume}},
      {"arrival_rate: 0.4, service: 1, switchover: {dist: discrete, values: [0.01, 3], "
       "probabilities: [0.99995, 0.00005]}",
       {switching_probability, 1}},
  }));
  CAPTURE(second_class);
  const Simulation run = simulate(scenario_of(
      "classes: [{arrival_rate: 0.2, service: Exp(1)}, {" + second_class + "}]", 200'000));
  CHECK_FALSE(row_of(run, quantity).reliable);
  check_estimate(run, {mean_sojourn, 0}, 1 / 0.8);
}

TEST_CASE("the switches to a class that hardly comes are not taken for none") {
  // With all its attempts a switch takes e^6 − 1 = 402. The value is from the transform method.
  const Seeds repeated = over_seeds(R"(
classes: [{arrival_rate: 1, service: Exp(2)}, {arrival_rate: 3e-5, service: 1, switchover: 6}]
preemption: {switchover: repeat})",
                                    20'000, {idle_probability}, 0.476395);
  CHECK(repeated.missing == 0);
  check_estimate(repeated.another(), {mean_sojourn, 0}, 1, 0.05);

  const Simulation resumed = simulate(scenario_of(R"(
classes: [{arrival_rate: 18, service: Exp(25)}, {arrival_rate: 0.0003, service: 16, switchover: 0.8}])",
                                                  10'000));
  CHECK_FALSE(row_of(resumed, {switching_probability, 1}).reliable);
}

TEST_CASE("the same value is no obstacle once the budget draws it often") {
  const Simulation run = simulate(scenario_of(R"(classes: [{arrival_rate: 0.5, service: Exp(1),
      volume: {dist: discrete, values: [1, 1001], probabilities: [0.999, 0.001]}}])"));
  check_estimate(run, {mean_volume}, 2, 0.03);
}

TEST_CASE("a heavy tail leaves the chance of a short sojourn reliable") {
  const Simulation run = simulate(scenario_of(R"(
classes: [{arrival_rate: 0.2, service: {dist: pareto, shape: 2.3, min: 0.5}}, {arrival_rate: 0.5, service: Exp(1)}]
measure: {times: [0.3]})",
                                              100'000));
  // From the transform method.
  check_estimate(run, {sojourn_cdf, 1, 0.3}, 0.09027, 0.02);
}

TEST_CASE("a lognormal tail leaves the usual rows reliable") {
  const Simulation run = simulate(
      scenario_of("classes: [{arrival_rate: 0.5, service: {dist: lognormal, mean: 1, sd: 1}}]"));
  // Pollaczek and Khinchin.
  check_estimate(run, {mean_sojourn, 0}, 2);
  CHECK(std::ranges::all_of(run.rows, &Estimate::reliable));
}

TEST_CASE("a rare volume counts for as long as its class really stays") {
  // The first class is too quick to matter to the second, which is then M/M/1 with 9 present.
  const double exact = 9 * 1e-6 * 1e4 + 0.1 * 0.001 * 100;
  const Seeds seeds = over_seeds(R"({classes: [
      {arrival_rate: 0.1, service: Exp(1000), volume: 100},
      {arrival_rate: 0.9, service: Exp(1), volume: {dist: discrete, values: [0, 1e4], probabilities: [0.999999, 1e-6]}}]})",
                                 100'000, {mean_volume}, exact);
  CHECK(seeds.missing == 0);
  check_estimate(seeds.another(), {mean_number, 1}, 9, 0.15);
}

TEST_CASE("a rare service counts for the volumes of other classes that queue behind it") {
  // From the Markov chain. Without the slow branch it would be a twentieth of this.
  const double exact = 0.12097;
  const Seeds seeds = over_seeds(R"({classes: [
      {arrival_rate: 0.01, capacity: 7, service: {dist: hyperexponential, probabilities: [0.999999, 1e-6], rates: [0.2, 1e-5]}},
      {arrival_rate: 2e-4, capacity: 7, service: Exp(1), volume: 20}]})",
                                 200'000, {mean_volume}, exact);
  CHECK(seeds.missing == 0);
  check_estimate(seeds.another(), {throughput, 0}, 0.01);
}

TEST_CASE("a rare service weighs on the cycles of its own class, however seldom that is") {
  // The first class is too quick to matter, so a service cycle is a service.
  const double exact = 0.9995 * std::exp(-1e-3) + 0.0005 * std::exp(-0.05);
  const Seeds seeds =
      over_seeds(R"({measure: {lst_points: [1e-4]}, classes: [{arrival_rate: 0.1, service: 1e-6},
      {arrival_rate: 0.002, service: {dist: discrete, values: [10, 500], probabilities: [0.9995, 0.0005]}}]})",
                 100'000, {service_cycle_lst, 1, 1e-4}, exact);
  CHECK(seeds.missing == 0);
  check_estimate(seeds.another(), {throughput, 0}, 0.1);
}

TEST_CASE("customers who outlast whole blocks are not left out of the mean sojourn") {
  // Little's law on M/M/1/25, whose numbers are those of processor sharing at the same load.
  const double load = 1.3 * (0.9992 + 0.0008 * 87);
  const double number = load / (1 - load) - 26 * std::pow(load, 26) / (1 - std::pow(load, 26));
  const double refused = (1 - load) * std::pow(load, 25) / (1 - std::pow(load, 26));
  check_flagged_until(
      R"({discipline: processor_sharing, capacity: 25, run: {estimator: direct}, classes: [{arrival_rate: 1.3,
      service: {dist: discrete, values: [1, 87], probabilities: [0.9992, 0.0008]}}]})",
      {mean_sojourn, 0}, number / (1.3 * (1 - refused)), 200'000, 5'000'000);
}

TEST_CASE("a warm-up that some customers outlast is flagged or lengthened") {
  // Under processor sharing the number present is that of M/M/1/27 at the same load.
  const double load = 0.8 * (0.9992 + 0.0008 * 280);
  const double exact = load / (1 - load) - 28 * std::pow(load, 28) / (1 - std::pow(load, 28));
  check_flagged_until(
      R"({discipline: processor_sharing, capacity: 27, run: {estimator: direct}, classes: [{arrival_rate: 0.8,
      service: {dist: hyperexponential, probabilities: [0.9992, 0.0008], rates: [1, 0.00357142857]}}]})",
      {mean_number, 0}, exact, 100'000, 5'000'000);
}

}  // namespace
}  // namespace switchq
