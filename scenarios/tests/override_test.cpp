#include "support.hpp"

namespace switchq {

namespace {

const std::string router = R"(classes:
  - {name: v1, arrival_rate: [1, 2], service: &shared {dist: erlang, k: 2, rate: 8}}
  - {name: v1.5, arrival_rate: 3, service: *shared, switchover_from: {V1: Exp(4)}}
  - {name: "1", arrival_rate: 5, service: Exp(2), switchover: 0.5}
preemption: P21
volume_limit: 10
run: {busy_periods: 100}
study:
  vary:
    classes.v1.capacity: {from: 1, to: 3, step: 1}
)";

Scenario with(const std::string& path, const std::string& value) {
  return parsed(router, {{path, value}});
}

}  // namespace

TEST_CASE("a class is found by name, else by position") {
  CHECK(with("classes.v1.arrival_rate", "9").classes[0].arrival_rate == Numbers{9});
  CHECK(with("classes.v1.5.arrival_rate", "9").classes[1].arrival_rate == Numbers{9});
  CHECK(with("classes.2.arrival_rate", "9").classes[1].arrival_rate == Numbers{9});
  CHECK(with("classes.1.arrival_rate", "9").classes[2].arrival_rate == Numbers{9});
  CHECK(with(" Classes.V1.Arrival_Rate.2", "9").classes[0].arrival_rate == Numbers{1, 9});
}

TEST_CASE("a star sets every class") {
  for (const CustomerClass& customers : with("classes.*.switchover", "Er(3, 6)").classes) {
    CHECK(mean(customers.switchover) == 0.5);
  }
}

TEST_CASE("an override reaches neither through an alias nor back to its file") {
  const ScenarioFile file = ScenarioFile::parse(router);
  const Scenario changed = file.with({{"classes.v1.service.rate", "4"}}).scenario();
  CHECK(mean(changed.classes[0].service) == 0.5);
  CHECK(mean(changed.classes[1].service) == 0.25);
  CHECK(mean(file.scenario().classes[0].service) == 0.25);
}

TEST_CASE("a path leads into a short form") {
  CHECK(std::get<Exponential>(with("classes.3.service.rate", "7").classes[2].service).rate == 7);
  CHECK(mean(with("classes.2.switchover_from.v1.rate", "8").classes[1].switchover_from.at("v1")) ==
        0.125);
  const Preemption rules = with("preemption.service", "loss").preemption;
  CHECK(rules.switchover == SwitchRule::repeat);
  CHECK(rules.service == ServiceRule::loss);
}

TEST_CASE("a parameter displaces its alternative") {
  CHECK(std::get<Erlang>(with("classes.v1.service.mean", "4").classes[0].service) ==
        Erlang{2, 0.5});
  CHECK(std::get<Exponential>(with("classes.3.service.mean", "4").classes[2].service).rate == 0.25);
  CHECK(mean(with("classes.3.switchover.mean", "4").classes[2].switchover) == 4);
  const std::string mixed = with_service(
      "{dist: mixture, probabilities: [0.5, 0.5], of: [Exp(1), {dist: gamma, shape: 9, mean: 4}]}");
  const Scenario changed =
      parsed(mixed, {{"classes.1.service.of.1.mean", "2"}, {"classes.1.service.of.2.sd", "2"}});
  CHECK(std::get<Mixture>(changed.classes[0].service).of ==
        std::vector<Distribution>{Exponential{0.5}, Gamma{4, 1}});
  const RunSettings run = with("run.arrivals", "1e3").run;
  CHECK(run.arrivals == 1000U);
  CHECK_FALSE(run.busy_periods);
}

TEST_CASE("keys that the file leaves out can be set") {
  CHECK(with("measure.lst_points", "[2, 1]").measure.lst_points == Numbers{1, 2});
  CHECK(mean(with("classes.v1.switchover_from.v1.5", "2").classes[0].switchover_from.at("v1.5")) ==
        2);
  CHECK(parsed(one_class, {{"preemption.service", "none"}}).preemption.service ==
        ServiceRule::none);
}

TEST_CASE("null removes a value") {
  CHECK_FALSE(with("volume_limit", "null").volume_limit);
  CHECK_FALSE(with("capacity", "null").capacity);
  CHECK(with("study", "null").study.index() == 0);
  CHECK(with("classes.3", "null").classes.size() == 2);
  const Scenario scenario = parsed(
      router, {{"classes.v1.service.k", "null"}, {"classes.v1.service.dist", "exponential"}});
  CHECK(std::get<Exponential>(scenario.classes[0].service).rate == 8);
}

TEST_CASE("the axes of a sweep can be set") {
  const auto values = [](const Scenario& scenario) {
    return std::get<Sweep>(scenario.study).vary.back().values;
  };
  CHECK(values(with("study.vary.classes.v1.capacity.to", "2")) ==
        std::vector<std::string>{"1", "2"});
  CHECK(values(with("study.vary.run.seed", "[7]")) == std::vector<std::string>{"7"});
}

TEST_CASE("a bad override is named") {
  const auto message = [](const std::string& path, const std::string& value) {
    return refusal([&] { with(path, value); });
  };
  CHECK(
      message("classes.2.arrival_rate", "-1") ==
      R"(t.yaml: with classes.2.arrival_rate=-1: class "v1.5": arrival_rate must not be negative, but is -1)");
  CHECK(
      message("volume_limt", "null") ==
      R"(t.yaml: with volume_limt=null: unknown key "volume_limt"; did you mean "volume_limit"?)");
  CHECK_THAT(message("classes.bulk.volume", "1"),
             ContainsSubstring(R"(volume=1: unknown class "bulk")"));
  CHECK_THAT(message("classes.v1.arrival_rate.0", "1"), ContainsSubstring("counted from 1"));
  CHECK_THAT(message("volume_limit.max", "1"), ContainsSubstring("is a single value"));
  CHECK_THAT(message("volume_limit", ""), ContainsSubstring("write null"));
  CHECK_THAT(message("volume_limit", "[1"),
             ContainsSubstring("with volume_limit=[1: not valid YAML"));
  CHECK_THAT(message("run.", "1"), ContainsSubstring("keys joined by dots"));
  CHECK_THAT(message("", "1"), ContainsSubstring("needs a path"));
  CHECK_THAT(message("classes.v1.capacity", "0.5"),
             ContainsSubstring("t.yaml:10:5: with classes.v1.capacity=0.5: "));
}

}  // namespace switchq
