// The replay of a log, against results worked out step by step.
#include "events.hpp"

namespace switchq::sim {
namespace {

void check_exact(const Simulation& run, const Quantity& quantity, double exact) {
  const Estimate row = row_of(run, quantity);
  INFO(to_string(quantity.metric));
  CHECK_THAT(row.value.value_or(-1), WithinAbs(exact, 1e-12));
  CHECK(row.reliable);
  CHECK(row.note.empty());
  CHECK(row.interval.low == row.interval.high);
}

TEST_CASE("a replay in which nothing is random is exact, and says that it is no forecast") {
  using enum Metric;
  // The services run over 0 to 3, 3 to 5 and 9 to 10, and the third row finds the room full.
  const Scenario scenario = with_logs(
      "{classes: [{arrival_rate: 1, service: 1}], volume_limit: 5, "
      "measure: {quantiles: [0.5, 0.9], transient_times: [2.5]}}",
      {{.times = {100, 101, 102, 109}, .services = {3, 2, 7, 1}, .volumes = {2, 3, 1, 4}}});
  const Simulation run =
      simulate(scenario, {.metrics = {mean_sojourn, mean_wait, sojourn_variance, sojourn_quantile,
                                      wait_quantile, blocking_probability, volume_loss_probability,
                                      idle_probability, mean_number, transient_mean_number}});
  CHECK(run.estimator == "replay");
  CHECK(run.arrivals == 4);
  CHECK_THAT(run.notes.at(0), ContainsSubstring("no forecast"));
  check_exact(run, {mean_sojourn, 0}, 8.0 / 3);
  check_exact(run, {mean_wait, 0}, 2.0 / 3);
  check_exact(run, {sojourn_variance, 0}, 26.0 / 3 - 64.0 / 9);
  check_exact(run, {sojourn_quantile, 0, 0.5}, 3);
  check_exact(run, {sojourn_quantile, 0, 0.9}, 4);
  check_exact(run, {wait_quantile, 0, 0.5}, 0);
  check_exact(run, {wait_quantile, 0, 0.9}, 2);
  check_exact(run, {blocking_probability, 0}, 0.25);
  check_exact(run, {volume_loss_probability, 0}, 0.1);
  check_exact(run, {idle_probability}, 0.4);
  check_exact(run, {mean_number, 0}, 0.8);
  check_exact(run, {transient_mean_number, 0, 2.5}, 2);
}

TEST_CASE("a replay keeps microseconds at the magnitude of Unix times, and can be sped up") {
  Scenario scenario = with_logs("classes: [{arrival_rate: 1, service: 3e-6}]",
                                {{.origin = 1'700'000'000, .times = {0.5, 0.500004}}});
  check_exact(simulate(scenario), {Metric::mean_sojourn, 0}, 3e-6);
  std::get<Replay>(scenario.classes[0].arrivals).speed_up = 4;
  check_exact(simulate(scenario), {Metric::mean_sojourn, 0}, 4e-6);
}

TEST_CASE("replications give the interval of a replay with random services") {
  // The second of two customers a unit apart waits for E (X − 1)+ = 1/e, and is refused with that
  // probability if there is one place.
  const auto run_with = [](const std::string& rest) {
    return simulate(
        with_logs("classes: [{arrival_rate: 1, service: Exp(1)}]\n"
                  "measure: {quantiles: []}\nrun: {arrivals: 1e7}\n" +
                      rest,
                  {{.times = {0, 1}}}));
  };
  const Simulation run = run_with("");
  CHECK_THAT(run.notes.at(0), ContainsSubstring("replayed 4883 times"));
  check_estimate(run, {Metric::mean_sojourn, 0}, 1 + std::exp(-1) / 2);
  check_estimate(run_with("capacity: 1"), {Metric::blocking_probability, 0}, std::exp(-1) / 2,
                 0.025);
}

TEST_CASE("a random class arrives beside a log for as long as the log lasts") {
  const Simulation run = simulate(
      with_logs("{classes: [{arrival_rate: 1, service: 0.01}, {arrival_rate: 5, service: 0.01}], "
                "run: {arrivals: 2e5}}",
                {{.times = {0, 100}}}));
  const auto replications = static_cast<double>(run.counts[0].arrived) / 2;
  CHECK_THAT(static_cast<double>(run.counts[1].served) / replications,
             WithinAbs(500, 4 * std::sqrt(500 / replications)));
}

TEST_CASE("a replay is not trusted for a mean that its draws cannot show") {
  const auto note_with = [](const std::string& service) {
    const std::string yaml =
        "{classes: [{arrival_rate: 1, service: " + service + "}], run: {arrivals: 1e6}}";
    return row_of(simulate(with_logs(yaml, {{.times = {0, 1, 2}}})), {Metric::mean_sojourn, 0})
        .note;
  };
  CHECK_THAT(note_with("{dist: pareto, shape: 1.5, min: 1}"),
             ContainsSubstring("variance is infinite"));
  CHECK_THAT(note_with("{dist: discrete, values: [1, 1e5], probabilities: [0.99999, 0.00001]}"),
             ContainsSubstring("rare"));
  CHECK(note_with("Exp(1)").empty());
}

}  // namespace
}  // namespace switchq::sim
