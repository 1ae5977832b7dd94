// `matrix_transform` against the methods that solve some of the same systems in other ways.
#include <cstddef>
#include <filesystem>
#include <string>

#include <fmt/format.h>

#include "support.hpp"

namespace switchq::test {
namespace {

void check_against_markov(const std::string& yaml, std::size_t least_rows) {
  INFO(yaml);
  const Solution ours = solution_of(yaml);
  // Every metric was asked for, and the one note names those that the method lacks.
  REQUIRE(ours.notes.size() == 1);
  CHECK(ours.notes[0].starts_with("matrix_transform gave no "));
  CHECK(row_of(ours, {Metric::busy_period_variance}).value);
  check_same(ours, solution_of(yaml, Method::markov), least_rows);
}

std::string rules(const std::string& switchover, const std::string& service) {
  return fmt::format("\npreemption: {{switchover: {}, service: {}}}", switchover, service);
}

TEST_CASE("the reference values of general times hold under auto") {
  std::size_t files = 0;
  for (const auto& file : std::filesystem::directory_iterator(source_file("scenarios/reference"))) {
    if (!file.path().filename().string().starts_with("general-")) continue;
    ++files;
    const Scenario scenario = read_scenario(file.path());
    const Solution solution = solve(scenario);
    for (const Expected& expected : scenario.expected) {
      INFO(scenario.name << ": " << label(expected.quantity));
      const Computed row = row_of(solution, expected.quantity);
      CHECK(row.method == Method::matrix_transform);
      CHECK_THAT(row.value.value_or(-1), WithinAbs(expected.value, expected.tolerance));
    }
  }
  CHECK(files == 11);
}

TEST_CASE("three classes agree with markov under every rule") {
  const std::string system = R"(
classes:
  - {arrival_rate: 0.3, service: 'Er(2, 6)', switchover: 'Er(2, 12)', volume: 1}
  - {arrival_rate: 0.25, service: {dist: hyperexponential, probabilities: [0.3, 0.7], rates: [0.8, 4]},
     switchover: 'Er(2, 8)', volume: 2}
  - {arrival_rate: 0.15, service: 'Er(3, 4)', switchover: Exp(5), volume: 3}
volume_limit: 9)";
  for (const char* switchover : {"resume", "repeat"}) {
    for (const char* service : {"resume", "repeat", "loss", "none"}) {
      check_against_markov(system + rules(switchover, service), 50);
    }
  }
}

TEST_CASE("volume sequences, speeds and rates that follow the queue agree with markov") {
  const std::string system = R"(
classes:
  - {arrival_rate: [0.6, 0.4, 0.1], service: 'Er(2, 4)', service_speed: [1, 2], capacity: 3,
     volume: {dist: discrete, values: [0.5, 2], probabilities: [0.5, 0.5]}}
  - {arrival_rate: [0.5, 0.9, 0.7, 0.3, 0], service: 'Er(2, 2)', service_speed: [0.7, 1, 1.5],
     switchover: 'Er(2, 7)', volume: {dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}}
volume_limit: 6
capacity: 5)";
  for (const char* service : {"resume", "repeat", "loss", "none"}) {
    check_against_markov(system + rules("resume", service), 30);
  }
}

TEST_CASE("class limits, a server that stays and Markovian arrivals agree with markov") {
  const std::string system = R"(
classes:
  - {arrivals: {process: map, d0: [[-1.1, 0.05], [0, -0.3]], d1: [[1, 0.05], [0.1, 0.2]]},
     service: 'Er(2, 6)', switchover: 'Er(2, 9)', volume: 2, volume_limit: 4}
  - {arrivals: {process: renewal, gap: 'Er(2, 0.8)'}, service: 'Er(2, 3)', switchover: Exp(4),
     volume: {dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}, volume_threshold: 4}
volume_limit: 6
idle: stay)";
  for (const char* service : {"resume", "repeat", "loss", "none"}) {
    check_against_markov(system + rules("repeat", service), 30);
  }
  check_against_markov(R"(
classes:
  - {name: a, service: 'Er(2, 4)', switchover: Exp(5), capacity: 3}
  - {name: b, service: 'Er(2, 2)', switchover: 'Er(2, 5)', capacity: 4}
marked_arrivals:
  d0: [[-1, 0], [0.1, -0.6]]
  d1: {a: [[0.2, 0.8], [0, 0]], b: [[0, 0], [0.3, 0.2]]})",
                       30);
}

TEST_CASE("a long tail that outlasts the stages agrees with markov, with phases too") {
  // Class 1 keeps interrupting after class 2 has filled its room.
  check_against_markov(R"(
classes:
  - {arrivals: {process: mmpp, rates: [0.1, 1.5], generator: [[-0.4, 0.4], [0.9, -0.9]]},
     service: 'Er(2, 5)', capacity: 2}
  - {arrival_rate: 0.5, switchover: Exp(6), capacity: 2,
     service: {dist: hyperexponential, probabilities: [0.999, 0.001], rates: [2, 0.001]}})",
                       20);
}

TEST_CASE("more classes than lanes, and classes that never enter, agree with markov") {
  std::string system = "capacity: 2\nclasses:";
  for (int k = 0; k < 10; ++k) {
    system += fmt::format("\n  - {{arrival_rate: 0.1, service: 'Er(2, {})', switchover: Exp(9){}}}",
                          k + 1, k == 0 || k == 4 ? ", capacity: 0" : "");
  }
  check_against_markov(system, 60);
}

TEST_CASE("the unit of time does not matter, nor do times far apart") {
  for (const char* unit : {"e-5", "e5"}) {
    check_against_markov(fmt::format(R"(
classes:
  - {{arrival_rate: 0.531{0}, service: Exp(8.21{0}), capacity: 5}}
  - {{arrival_rate: 0.573{0}, service: Exp(6.33{0}), capacity: 1}})",
                                     unit),
                         20);
  }
  check_against_markov(R"(
classes:
  - {arrival_rate: 1, service: Exp(0.5), capacity: 6}
  - {arrival_rate: 0.7, service: Exp(1e-6), capacity: 3}
measure: {lst_points: [0.1]})",
                       20);
}

TEST_CASE("an overloaded room agrees with markov") {
  check_against_markov(R"(
classes:
  - {arrival_rate: 2, service: 'Er(2, 2)', switchover: Exp(5), capacity: 12}
  - {arrival_rate: 1, service: 'Er(3, 2)', switchover: 'Er(2, 9)', capacity: 8})",
                       30);
}

TEST_CASE("general times in a large room agree with transform") {
  const std::string classes = R"(
classes:
  - {arrival_rate: 0.2, service: {dist: weibull, shape: 1.5, scale: 0.4}, switchover: 0.1}
  - {arrival_rate: 0.15, service: {dist: uniform, min: 0.2, max: 1.2},
     switchover: {dist: lognormal, mu: -2, sigma: 0.3}}
measure: {numbers_up_to: 3, lst_points: [0.3]})";
  for (const char* switchover : {"resume", "repeat"}) {
    for (const char* service : {"resume", "repeat", "repeat_identical", "loss", "none"}) {
      const std::string system = classes + rules(switchover, service);
      INFO(system);
      const Solution bounded = solution_of(system + "\ncapacity: 26");
      REQUIRE(row_of(bounded, {Metric::blocking_probability}).value < 1e-15);
      check_same(bounded, solution_of(system, Method::transform), 12, 1e-12);
    }
  }
}

TEST_CASE("an unbounded time repeated as it is agrees with transform, whichever room fills") {
  const auto system = [](const std::string& own_room) {
    return fmt::format(R"(
classes:
  - {{arrival_rate: 0.1, service: 0.3{0}}}
  - {{arrival_rate: 0.1, service: {{dist: weibull, shape: 2, scale: 0.8}}, switchover: 0.1{0}}}
preemption: {{service: repeat_identical}}
measure: {{numbers_up_to: 3, lst_points: [0.3]}})",
                       own_room);
  };
  const Solution unbounded = solution_of(system(""), Method::transform);
  check_same(solution_of(system("") + "\ncapacity: 20"), unbounded, 12, 1e-11);
  check_same(solution_of(system(", capacity: 20")), unbounded, 12, 1e-11);
}

TEST_CASE("service that grows with the volume agrees with Tikhonenko's loss system") {
  const std::string system = R"(
classes:
  - {arrival_rate: 0.7, service: {dist: pareto, shape: 2.5, min: 0.2}, service_per_volume: 0.3,
     volume: {dist: discrete, values: [1, 2, 5], probabilities: [0.5, 0.3, 0.2]}}
capacity: 1)";
  for (const char* limit : {"", "\nvolume_limit: 3"}) {
    check_same(solution_of(system + limit), solution_of(system + limit, Method::product_form), 8);
  }
}

TEST_CASE("mean_admission is exact for fixed volumes and for M/M/1/(m,V), and always labelled") {
  const std::string fixed = R"(
classes:
  - {arrival_rate: 0.4, service: 0.5, switchover: 0.1, volume: 1}
  - {arrival_rate: 0.5, service: {dist: uniform, min: 0, max: 2}, volume: 2.5}
volume_limit: 11)";
  check_same(solution_of(fixed, Method::mean_admission), solution_of(fixed), 30);

  for (const char* rate : {"0.8", "4"}) {
    const std::string random = fmt::format(
        "classes: [{{arrival_rate: {}, service: Exp(1), volume: Exp(1)}}]\nvolume_limit: 8", rate);
    const Solution approximate = solution_of(random, Method::mean_admission);
    const Solution exact = solution_of(random, Method::product_form);
    for (const Quantity& quantity :
         {Quantity{Metric::blocking_probability}, Quantity{Metric::mean_number, 0},
          Quantity{Metric::mean_volume}}) {
      check_row(approximate, quantity, row_of(exact, quantity).value.value_or(0), 0.01);
    }
    for (const Computed& row : approximate.rows) {
      CHECK_THAT(row.note, ContainsSubstring("approximation"));
      CHECK(row.quantity.metric != Metric::volume_cdf);
    }
  }
}

TEST_CASE("auto never takes mean_admission") {
  const Scenario scenario =
      parsed("classes: [{arrival_rate: 0.8, service: 1, volume: Exp(1)}]\nvolume_limit: 8");
  CHECK(solve(scenario).rows.empty());
  CHECK_FALSE(solve(scenario, {Method::mean_admission}).rows.empty());
}

}  // namespace
}  // namespace switchq::test
