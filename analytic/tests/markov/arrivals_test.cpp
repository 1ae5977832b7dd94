// Arrivals other than single Poisson ones under `markov`.
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {

TEST_CASE("Erlang gaps give GI/M/1, whose arrivals do not see time averages") {
  const Solution solution =
      solved("classes: [{arrivals: {process: renewal, gap: 'Er(2, 1)'}, service: Exp(1)}]",
             Method::markov);
  const double root = (3 - std::sqrt(5)) / 2;  // of x = 1 / (2 − x)²
  CHECK_THAT(value_of(solution, Metric::idle_probability), WithinRel(0.5, 1e-11));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(root, 1e-11));
  CHECK_THAT(value_of(solution, Metric::mean_wait, 0), WithinRel(root / (1 - root), 1e-11));
  CHECK_THAT(value_of(solution, Metric::busy_period_mean), WithinRel(1 / (1 - root), 1e-11));
}

TEST_CASE("Poisson arrivals in the guise of other processes change nothing") {
  const auto [first, second, shared] = GENERATE(table<std::string, std::string, std::string>({
      {"arrivals: {process: mmpp, rates: [0.4, 0.4], generator: [[-1, 1], [3, -3]]},",
       "arrivals: {process: map, d0: [[-1.5, 1], [0, -0.5]], d1: [[0.2, 0.3], [0.5, 0]]},", ""},
      // The first phase of these gaps is never entered.
      {"arrivals: {process: renewal, gap: {dist: phase_type, initial: [0, 1], generator: [[-7, 2], "
       "[0, -0.4]]}},",
       "arrival_rate: 0.5,", ""},
      {"", "",
       "marked_arrivals: {d0: [[-0.9, 0], [0, -0.9]], d1: {a: [[0, 0.4], [0, 0.4]], b: [[0.5, 0], "
       "[0.5, 0]]}}"},
  }));
  const std::string idle = GENERATE("reset", "stay");
  CAPTURE(first, idle);
  const auto solution = [&](const std::string& a, const std::string& b, const std::string& rest) {
    return solved(fmt::format(R"(
classes:
  - {{name: a, {} service: 'Er(2, 3)', switchover: Exp(5)}}
  - {{name: b, {} service: Exp(2), switchover: Exp(4)}}
capacity: 5
idle: {}
{})",
                              a, b, idle, rest),
                  Method::markov);
  };
  check_agreement(solution(first, second, shared),
                  solution("arrival_rate: 0.4,", "arrival_rate: 0.5,", ""), 60);
}

TEST_CASE("batches give the means of M^X/M/1") {
  const std::string queue =
      "classes: [{arrival_rate: 0.2, service: Exp(1), batch: {dist: discrete, values: [1, 4], "
      "probabilities: [0.5, 0.5]}}]";
  const Solution solution = solved(queue, Method::markov);
  // E N = ρ (1 + E X² / E X) / (2 (1 − ρ)), and only the first of a batch can find the server free.
  CHECK_THAT(value_of(solution, Metric::mean_number, 0), WithinRel((1 + 8.5 / 2.5) / 2, 1e-11));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(1 - 0.5 / 2.5, 1e-11));
  CHECK_THAT(mean_arrival_rates(parsed(queue))[0], WithinRel(0.5, 1e-15));
}

TEST_CASE("each customer of a batch takes the test of admission in turn") {
  // Every batch fills both places, so 0, 1 and 2 customers are equally likely.
  const Solution huge = solved(
      "classes: [{arrival_rate: 1, service: Exp(1), batch: 1000000, service_speed: [1, 2], "
      "capacity: 2}]",
      Method::markov);
  CHECK_THAT(value_of(huge, Metric::idle_probability), WithinRel(1 / 3.0, 1e-14));
  CHECK_THAT(value_of(huge, Metric::blocking_probability), WithinRel(1 - 1e-6, 1e-14));
  // A small customer gets in behind a large one who does not: three batches in four have one.
  const Solution mixed = solved(R"(
classes:
  - {arrival_rate: 1, service: Exp(1), batch: 2,
     volume: {dist: discrete, values: [1, 2], probabilities: [0.5, 0.5]}}
volume_limit: 1)",
                                Method::markov);
  CHECK_THAT(value_of(mixed, Metric::idle_probability), WithinRel(4 / 7.0, 1e-14));
}

}  // namespace switchq::test
