// Rare refusals of arrivals that are not Poisson, against the exact Markov chain.
#include "rare_testing.hpp"

namespace switchq {

TEST_CASE("splitting takes renewal arrivals") {
  check_blocking(split_run(R"(
    classes: [{arrivals: {process: renewal, gap: {dist: erlang, k: 3, mean: 2}}, service: Exp(1)}]
    capacity: 26)"),
                 0, 1.7152211e-13);
}

TEST_CASE("splitting counts every refused member of a batch") {
  check_blocking(split_run(R"(
    classes:
      - arrival_rate: 0.2
        batch: {dist: discrete, values: [1, 4], probabilities: [0.7, 0.3]}
        service: Exp(1)
    capacity: 70)",
                           2'000'000),
                 0, 6.5950789e-14);
}

TEST_CASE("a bursty class is refused more often than a Poisson class beside it") {
  const Simulation run = split_run(R"(
    classes:
      - {arrival_rate: 0.1, service: Exp(1)}
      - arrivals: {process: mmpp, rates: [0.1, 1.0], generator: [[-0.1, 0.1], [0.4, -0.4]]}
        service: Exp(1)
    capacity: 50)",
                                   1'500'000);
  check_blocking(run, 0, 1.0726242e-11);
  check_blocking(run, 1, 2.5898953e-11);
}

TEST_CASE("splitting takes marked arrivals") {
  const Simulation run = split_run(R"(
    marked_arrivals:
      d0: [[-0.4, 0.1], [0.5, -1.5]]
      d1: {"1": [[0.1, 0], [0, 0.6]], "2": [[0.2, 0], [0.1, 0.3]]}
    classes: [{service: Exp(1.5)}, {service: Exp(1)}]
    capacity: 45)",
                                   5'000'000);
  check_blocking(run, 0, 8.8220306e-19);
  check_blocking(run, 1, 5.7237413e-19);
}

TEST_CASE("splitting says when a burst or a batch is too rare for it") {
  const auto note_for = [](const std::string& arrivals) {
    const std::string yaml = "{classes: [{service: Exp(1), " + arrivals + "}], capacity: 14}";
    return row_of(split_run(yaml, 300'000), {Metric::blocking_probability, 0}).note;
  };
  // In both of these, what is never drawn causes nearly all the refusals.
  CHECK_THAT(note_for("arrivals: {process: mmpp, rates: [0.1, 50], generator: [[-1e-10, 1e-10], "
                      "[1, -1]]}"),
             ContainsSubstring("a busy phase of class"));
  CHECK_THAT(note_for("arrival_rate: 0.1, batch: {dist: discrete, values: [1, 50], probabilities: "
                      "[0.999999999, 1e-9]}"),
             ContainsSubstring("the largest batch of class"));
}

}  // namespace switchq
