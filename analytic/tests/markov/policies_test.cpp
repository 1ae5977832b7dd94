// The policies under `markov`, against closed forms and chains worked out step by step.
#include <string>
#include <vector>

#include <fmt/format.h>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {

TEST_CASE("impatient callers give Erlang A") {
  const Solution solution =
      solved("classes: [{arrival_rate: 5, service: Exp(1), patience: Exp(0.25)}]\nservers: 4",
             Method::markov);
  double weight = 1;
  double total = 0;
  double waiting = 0;
  double all_busy = 0;
  for (int n = 0; n < 200; ++n) {
    total += weight;
    waiting += weight * std::max(n - 4, 0);
    all_busy += n >= 4 ? weight : 0;
    weight *= 5 / (std::min(n + 1, 4) + 0.25 * std::max(n - 3, 0));
  }
  CHECK_THAT(value_of(solution, Metric::mean_wait, 0), WithinRel(waiting / total / 5, 1e-11));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(all_busy / total, 1e-11));
  CHECK_THAT(value_of(solution, Metric::loss_probability),
             WithinRel(0.25 * waiting / total / 5, 1e-11));
}

TEST_CASE("a threshold reserves the last trunks") {
  // The number held is a birth-and-death chain, with the weights 1, 2, 2 and 2/3.
  const Solution solution = solved(R"(
classes:
  - {arrival_rate: 1, service: Exp(1), volume: 1}
  - {arrival_rate: 1, service: Exp(1), volume: 1, volume_threshold: 2}
servers: 3
volume_limit: 3)",
                                   Method::markov);
  CHECK_THAT(value_of(solution, Metric::blocking_probability, 0), WithinRel(2 / 17.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::blocking_probability, 1), WithinRel(8 / 17.0, 1e-14));
}

TEST_CASE("a class's volume limit acts as a capacity on fixed volumes") {
  const auto system = [](const std::string& limit) {
    return fmt::format(
        "classes: [{{arrival_rate: 0.6, service: Exp(1), volume: 2, {}}}, {{arrival_rate: 0.5, "
        "service: Exp(2), capacity: 4}}]",
        limit);
  };
  check_agreement(solved(system("volume_limit: 7"), Method::markov),
                  solved(system("capacity: 3"), Method::brandwajn), 50);
}

TEST_CASE("push-out moves losses between like classes and leaves their sum") {
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 0.5, service: Exp(1)}]
capacity: 2
push_out: true
preemption: {service: none})",
                                   Method::markov);
  // The system is full a third of the time. The one who waits is of the low class if it came as
  // such (1/2) and no high arrival has come since (2/3).
  CHECK_THAT(value_of(solution, Metric::loss_probability), WithinRel(1 / 3.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::blocking_probability, 0), WithinRel(2 / 9.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::push_out_probability, 1), WithinRel(1 / 9.0, 1e-14));
}

TEST_CASE("a server that stays with its only class never switches again") {
  const std::string idle = GENERATE("stay", "{switch_to: '1'}");
  const std::string queue = "classes: [{arrival_rate: 0.8, service: 'Er(2, 2)', capacity: 6";
  check_agreement(solved(queue + ", switchover: Exp(1)}]\nidle: " + idle, Method::markov),
                  solved(queue + "}]", Method::markov), 25);
}

TEST_CASE("a switch made ahead counts as switching, and belongs to no busy period") {
  // One place and all rates 1. Only the switch to a takes time, and b ends it for good.
  //   ready: 2 r = h + a;  ahead: 3 h = b;  a waits: w = h;  a served: a = r + w;  b served: b = r
  //   + h
  // So (r, h, w, a, b) = (2, 1, 1, 3, 3) / 10.
  const Solution solution = solved(R"(
classes:
  - {name: a, arrival_rate: 1, service: Exp(1), switchover: Exp(1)}
  - {name: b, arrival_rate: 1, service: Exp(1)}
capacity: 1
idle: {switch_to: a}
measure: {lst_points: [1]})",
                                   Method::markov);
  CHECK_THAT(value_of(solution, Metric::idle_probability), WithinRel(0.2, 1e-14));
  CHECK_THAT(value_of(solution, Metric::switching_probability, 0), WithinRel(0.2, 1e-14));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(1 / 3.0, 1e-14));
  // One busy period in six has two phases, and the others one.
  CHECK_THAT(value_of(solution, Metric::busy_period_mean), WithinRel(7 / 6.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::busy_period_lst, {}, 1.0), WithinRel(11 / 24.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::busy_period_variance),
             WithinRel(16 / 6.0 - 49 / 36.0, 1e-14));
}

TEST_CASE("the switch to a customer who abandons is dropped") {
  // Idle, switching and serving have the weights 2, 1 and 1.
  const Solution solution = solved(
      "classes: [{arrival_rate: 1, service: Exp(1), switchover: Exp(1), patience: Exp(1), "
      "capacity: 1}]",
      Method::markov);
  CHECK_THAT(value_of(solution, Metric::switching_probability, 0), WithinRel(0.25, 1e-14));
  CHECK_THAT(value_of(solution, Metric::abandonment_probability), WithinRel(0.25, 1e-14));
  CHECK_THAT(value_of(solution, Metric::mean_wait, 0), WithinRel(0.5, 1e-14));
}

}  // namespace switchq::test
