// Blocking by splitting, against closed forms and against the direct run.
#include "rare_testing.hpp"

namespace switchq {
namespace {

/// The share of arrivals that find a birth-and-death process at its top.
template <class Births, class Deaths>
double share_arriving_at(int top, Births births, Deaths deaths) {
  double weight = 1;
  double total = births(0);
  for (int n = 1; n <= top; ++n) {
    weight *= births(n - 1) / deaths(n);
    total += weight * births(n);
  }
  return weight * births(top) / total;
}

double markovian_blocking(double load, int servers, int capacity) {
  return share_arriving_at(
      capacity, [&](int) { return load; }, [&](int n) { return std::min(n, servers); });
}

}  // namespace

TEST_CASE("splitting finds a rare overflow of random volumes") {
  // With Exp(1) volumes, the held volume of an M/M/1 queue has the tail ρ exp(-(1 - ρ) x).
  const auto exact = [](double load, double limit) {
    const double tail = std::exp(-(1 - load) * limit);
    return (1 - load) * tail / (1 - load * tail);
  };
  check_blocking(
      split_run(
          "{classes: [{arrival_rate: 0.5, service: Exp(1), volume: Exp(1)}], volume_limit: 30}"),
      0, exact(0.5, 30));
  // In light load it takes a few volumes far larger than any ordinary draw.
  check_blocking(
      split_run(
          "{classes: [{arrival_rate: 0.05, service: Exp(1), volume: Exp(1)}], volume_limit: 40}"),
      0, exact(0.05, 40));
}

TEST_CASE("splitting needs no empty system") {
  check_blocking(split_run("{classes: [{arrival_rate: 16, service: Exp(1)}], servers: 30, "
                           "capacity: 40}",
                           2'000'000),
                 0, markovian_blocking(16, 30, 40));
  for (const char* lower_limit : {", capacity: 30", ""}) {
    check_blocking(
        split_run(fmt::format("classes: [{{arrival_rate: 0.3, service: Exp(1), capacity: "
                              "15}}, {{arrival_rate: 2, service: Exp(1){}}}]",
                              lower_limit)),
        0, markovian_blocking(0.3, 1, 15));
  }
}

TEST_CASE("splitting keeps the insensitivity of loss systems and processor sharing") {
  check_blocking(
      split_run("{classes: [{arrival_rate: 4, service: 1}], servers: 18, capacity: 18}", 2'000'000),
      0, markovian_blocking(4, 18, 18));
  check_blocking(split_run(R"(
    classes: [{arrival_rate: 0.3, service: {dist: weibull, shape: 0.5, scale: 0.5}}]
    discipline: processor_sharing
    capacity: 11)",
                           2'000'000),
                 0, markovian_blocking(0.3, 1, 11));
}

TEST_CASE("splitting follows rates that depend on the queue") {
  const Simulation run = split_run(R"(
    classes: [{arrival_rate: [0.8, 0.6, 0.4, 0.2], service: Exp(1), service_speed: [1, 1.5, 2]}]
    capacity: 10)");
  const auto births = [](int n) { return 0.8 - 0.2 * std::min(n, 3); };
  const auto deaths = [](int n) { return 0.5 + 0.5 * std::min(n, 3); };
  check_blocking(run, 0, share_arriving_at(10, births, deaths));
}

TEST_CASE("splitting reaches the long services that large volumes cause") {
  check_blocking(split_run(R"(
    classes: [{arrival_rate: 0.3, service: 0, service_per_volume: 1, volume: Exp(1)}]
    capacity: 13)"),
                 0, markovian_blocking(0.3, 1, 13));
}

TEST_CASE("classes with limits of their own each get a good estimate") {
  // Under processor sharing the state (m, n) has the weight C(m + n, m) 0.1^m 0.3^n.
  double total = 0;
  std::array<double, 2> blocked{};
  for (int m = 0; m <= 4; ++m) {
    double weight = std::pow(0.1, m);
    for (int n = 0; m + n <= 24; ++n, weight *= 0.3 * (m + n) / n) {
      total += weight;
      if (m == 4 || m + n == 24) blocked[0] += weight;
      if (m + n == 24) blocked[1] += weight;
    }
  }
  const Simulation run = split_run(R"(
    classes: [{arrival_rate: 0.1, service: Exp(1), capacity: 4, volume: 0.1},
              {arrival_rate: 0.3, service: Exp(1), volume: 0.1}]
    discipline: processor_sharing
    volume_limit: 2.4)",
                                   3'000'000);
  check_blocking(run, 0, blocked[0] / total);
  check_blocking(run, 1, blocked[1] / total);
  check_estimate(run, {Metric::blocking_probability}, (blocked[0] + 3 * blocked[1]) / 4 / total,
                 0.1);
}

TEST_CASE("splitting finds an overflow by a long service that no direct run would draw") {
  // The exact Markov chain gives this value. Without the slow branch it would be 1e-20.
  check_blocking(split_run(R"(
    classes:
      - arrival_rate: 0.4
        service: {dist: hyperexponential, probabilities: [0.99999999, 1e-8], rates: [1, 0.02]}
    capacity: 50)",
                           20'000'000),
                 0, 1.882e-8);
}

TEST_CASE("splitting agrees with the direct run under every rule") {
  const std::string rule = GENERATE("resume", "repeat", "repeat_identical", "loss", "none");
  const bool one_server = GENERATE(true, false);
  const char* switchover = one_server ? "{dist: weibull, shape: 0.7, scale: 0.2}" : "0";
  Scenario scenario = scenario_of(fmt::format(R"(
    classes:
      - {{arrival_rate: {0}, service: {{dist: lognormal, mu: -1, sigma: 1}}, switchover: {1},
         volume: {{dist: gamma, shape: 0.5, rate: 0.5}}, service_speed: [1, 1.3]}}
      - {{arrival_rate: {0}, service: {{dist: gamma, shape: 0.6, rate: 1.5}}, switchover: {1},
         volume: {{dist: uniform, min: 0, max: 4}}, service_per_volume: 0.1, capacity: 7}}
    volume_limit: 14
    servers: {2}
    preemption: {{switchover: {3}, service: {4}}}
    measure: {{lst_points: [], times: [], quantiles: []}})",
                                              one_server ? 0.35 : 1, switchover, one_server ? 1 : 3,
                                              rule == "repeat" ? rule : "resume", rule),
                                  600'000);
  scenario.run.estimator = Estimator::direct;
  const Simulation direct = simulate(scenario);
  scenario.run.estimator = Estimator::rare_event;
  const Simulation split = simulate(scenario);
  for (const std::size_t k : {0, 1}) {
    const Estimate counted = row_of(direct, {Metric::blocking_probability, k});
    const Estimate row = row_of(split, {Metric::blocking_probability, k});
    INFO(fmt::format("{}, one server {}, class {}", rule, one_server, k + 1));
    const double error = std::hypot(counted.std_error, row.std_error);
    CHECK(row.note == "estimated by splitting");
    CHECK(error < 0.06 * counted.value.value_or(0));
    CHECK_THAT(row.value.value_or(0), WithinAbs(counted.value.value_or(1), 4.5 * error));
  }
}

}  // namespace switchq
