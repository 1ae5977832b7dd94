// What `matrix_transform` refuses, and what it says then.
#include <atomic>
#include <string>

#include "matrix_transform/matrix_transform.hpp"
#include "support.hpp"

namespace switchq::test {
namespace {

std::string refusal_of(const std::string& yaml) {
  const Solution solution = solve(parsed(yaml), {Method::matrix_transform});
  CHECK(solution.rows.empty());
  return solution.notes.empty() ? "" : solution.notes.front();
}

TEST_CASE("a room past the limits is refused with its size") {
  const std::string two = "classes: [{arrival_rate: 1, service: 1}, {arrival_rate: 1, service: 1}]";
  // 1001 × 1002 / 2 states.
  CHECK_THAT(refusal_of(two + "\ncapacity: 1000"), ContainsSubstring("about 501501 states"));
  CHECK_THAT(refusal_of(two + "\ncapacity: 1000000000"), ContainsSubstring("at least"));
  // Sequences of 1 and 2 that add up to at most 30: Fibonacci's F(33) − 1.
  CHECK_THAT(refusal_of(R"(
classes: [{arrival_rate: 1, service: 1, volume: {dist: discrete, values: [1, 2], probabilities: [0.5, 0.5]}}]
volume_limit: 30)"),
             ContainsSubstring("about 3524577 states"));
  CHECK_THAT(refusal_of(R"(
classes: [{arrival_rate: 1, service: 1, capacity: 1}, {arrival_rate: 1, service: 1, capacity: 20000}])"),
             ContainsSubstring("40002 states take about"));
}

TEST_CASE("what the recursion cannot take is refused with the reason") {
  const auto one = [](const std::string& keys, const std::string& rest = "capacity: 5") {
    return refusal_of("classes: [{arrival_rate: 1, " + keys + "}]\n" + rest);
  };
  CHECK_THAT(one("service: 0.5", ""), ContainsSubstring("unbounded"));
  CHECK_THAT(one("service: 1, volume: Exp(1)", "volume_limit: 5"),
             ContainsSubstring("infinitely many"));
  CHECK_THAT(one("service: {dist: pareto, shape: 1, min: 1}"), ContainsSubstring("no finite mean"));
  CHECK_THAT(one("service: 1000"), ContainsSubstring("load is so heavy"));
  CHECK_THAT(refusal_of(R"(
classes:
  - {arrival_rate: 100, service: 0.003, capacity: 1}
  - {arrival_rate: 0.001, service: 5000, capacity: 2}
preemption: {service: none})"),
             ContainsSubstring("events that matter"));
  CHECK_THAT(one("service: 1, patience: 2"), ContainsSubstring("patience"));
  CHECK_THAT(one("service: 1", "capacity: 5\nservers: 2"), ContainsSubstring("servers"));
}

TEST_CASE(
    "a kept time is refused if its repeats have no finite mean, unless a full room ends them") {
  const std::string classes = R"(
preemption: {service: repeat_identical}
classes:
  - {arrival_rate: 0.5, service: 0.2, capacity: 2}
  - {arrival_rate: 0.2, service: {dist: lognormal, mu: 0, sigma: 0.5}, capacity: 3})";
  CHECK_THAT(refusal_of(classes), ContainsSubstring("so long a tail"));
  CHECK(row_of(solution_of(classes + "\ncapacity: 3"), {Metric::busy_period_variance}).value);
}

TEST_CASE("an interruption ends the work") {
  const Scenario scenario = parsed("classes: [{arrival_rate: 1, service: 1}]\ncapacity: 50");
  const std::atomic<bool> interrupt = true;
  const Solution solution =
      analytic::matrix_transform_method().solve(resolve(scenario), {.interrupt = &interrupt});
  CHECK(solution.rows.empty());
  CHECK(solution.notes.empty());
}

}  // namespace
}  // namespace switchq::test
