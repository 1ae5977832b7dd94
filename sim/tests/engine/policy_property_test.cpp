// What must hold under every mixture of rules, policies and arrival processes.
#include <random>

#include "census.hpp"

namespace switchq::sim {
namespace {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : bits_(seed) {}
  std::string one_of(const std::vector<std::string>& texts) {
    return texts[bits_() % texts.size()];
  }

 private:
  std::mt19937_64 bits_;
};

/// Three classes in a crowded room, with times that often tie.
Scenario mixed_scenario(std::uint64_t seed) {
  Dice dice(seed);
  const bool one_server = seed % 3 != 0;
  const char* const gaps_with_ties =
      "arrivals: {process: renewal, gap: {dist: discrete, values: [0, 0.1, 3], "
      "probabilities: [0.2, 0.3, 0.5]}}";
  std::string yaml = "classes:\n";
  for (int k = 0; k < 3; ++k) {
    yaml += "  - {";
    yaml +=
        dice.one_of({"arrival_rate: 0.6", "arrival_rate: [0.9, 0.3]",
                     "arrivals: {process: renewal, gap: 2}", gaps_with_ties,
                     "arrivals: {process: mmpp, rates: [0, 2], generator: [[-1, 1], [2, -2]]}"});
    yaml += dice.one_of(
        {", service: 0.7", ", service: Exp(1)", ", service: Exp(2), service_speed: [1, 2]"});
    yaml += dice.one_of({", volume: 1", ", volume: {dist: uniform, min: 0, max: 2}"});
    yaml += dice.one_of({"", "", ", batch: 3"});
    yaml += dice.one_of({"", ", volume_limit: 3", ", volume_threshold: 4", ", capacity: 2"});
    yaml += dice.one_of({"", ", patience: 0.7", ", patience: Exp(1)"});
    if (one_server) yaml += dice.one_of({"", ", switchover: 0.1", ", switchover: Exp(3)"});
    yaml += "}\n";
  }
  yaml += dice.one_of({"volume_limit: 5\n", "capacity: 5\n", "volume_limit: 6\ncapacity: 6\n"});
  yaml += dice.one_of({"", "push_out: true\n"});
  yaml +=
      one_server ? dice.one_of({"", "idle: stay\n", "idle: {switch_to: '2'}\n"}) : "servers: 2\n";
  yaml += dice.one_of({"discipline: fifo", "preemption: P11", "preemption: P22",
                       "preemption: {service: loss}", "preemption: {service: none}",
                       "preemption: {service: repeat_identical}"});
  return scenario_of(yaml + fmt::format("\nrun: {{seed: {}}}", seed));
}

TEST_CASE("under any policies, everybody is accounted for and no limit is exceeded") {
  constexpr double rounding = 1e-9;
  CustomerCounts all;
  for (std::uint64_t seed = 1; seed <= 120; ++seed) {
    INFO("seed " << seed);
    const Scenario scenario = mixed_scenario(seed);
    const Census census = take_census(scenario, 1500, seed % 4 == 0);
    for (std::size_t k = 0; k < 3; ++k) {
      const Census::OfClass& of = census.classes[k];
      const CustomerClass& given = scenario.classes[k];
      CHECK(of.arrived ==
            of.served + of.refused + of.lost + of.pushed_out + of.abandoned + of.present);
      CHECK(of.most_volume <= given.volume_limit.value_or(never) + rounding);
      CHECK(of.most_total_volume <= given.volume_threshold.value_or(never) + rounding);
      CHECK(of.most_total_volume <= scenario.volume_limit.value_or(never) + rounding);
      CHECK((of.lost == 0 || can_be_lost_by_interruption(scenario, k)));
      CHECK((of.pushed_out == 0 || can_be_pushed_out(scenario, k)));
      CHECK((of.abandoned == 0 || can_abandon(scenario, k)));
      all.refused += of.refused;
      all.lost += of.lost;
      all.pushed_out += of.pushed_out;
      all.abandoned += of.abandoned;
    }
  }
  CHECK(std::min({all.refused, all.lost, all.pushed_out, all.abandoned}) > 1000);
}

TEST_CASE("drawing unfinished times anew changes no probability") {
  const Scenario scenario = scenario_of(R"(
classes:
  - arrivals: {process: renewal, gap: {dist: uniform, min: 0, max: 8}}
    pairs: {service: [0.2, 3, 0.5, 1], volume: [1, 1, 2, 2]}
    switchover: {dist: uniform, min: 0, max: 1}
  - arrivals: {process: mmpp, rates: [0.1, 1], generator: [[-0.2, 0.2], [0.4, -0.4]]}
    service: {dist: uniform, min: 0, max: 1}
    switchover: {dist: uniform, min: 0, max: 1}
    patience: {dist: uniform, min: 0, max: 4}
idle: {switch_to: '1'})");
  const Census plain = take_census(scenario, 60'000);
  const Census redrawn = take_census(scenario, 60'000, true);
  const auto per_arrival = [](const Census& census, std::size_t k) {
    return census.classes[k].sojourns / static_cast<double>(census.classes[k].arrived);
  };
  CHECK_THAT(redrawn.elapsed, WithinRel(plain.elapsed, 0.03));
  CHECK_THAT(per_arrival(redrawn, 0), WithinRel(per_arrival(plain, 0), 0.04));
  CHECK_THAT(per_arrival(redrawn, 1), WithinRel(per_arrival(plain, 1), 0.04));
}

TEST_CASE("a broken invariant is reported with its time") {
  Model model(scenario_of("{classes: [{arrival_rate: 9, service: 9}], capacity: 5}"));
  Variates variates(model, {});
  SingleServer engine(model, variates);
  Census census;
  census.classes.resize(1);
  while (engine.entrance().present() < 5) engine.step(variates, census);
  model.capacity = 3;
  CHECK_THROWS_WITH(engine.step(variates, census),
                    ContainsSubstring("exceeds its capacity, at time"));
}

TEST_CASE("the impatient leave from anywhere in a long line") {
  WaitingLine line;
  for (std::uint64_t number = 1; number <= 100; ++number) line.add({.number = number});
  for (std::uint64_t number = 2; number < 100; ++number) {
    if (number != 50) CHECK(line.take(number).value().number == number);
  }
  CHECK(!line.take(7));
  REQUIRE(line.size() == 3);
  line.remove_last();
  CHECK(line.last().number == 50);
  line.remove_first();
  CHECK(line.first().number == 50);
}

}  // namespace
}  // namespace switchq::sim
