// The policies of buffers and servers, and the searches and points that go with them.
#include "internal/metrics.hpp"
#include "support.hpp"

namespace switchq {

namespace {

const std::string every_policy = R"(classes:
  - {name: a, arrival_rate: 1, service: 1, volume: 2, volume_limit: 30, volume_threshold: 40}
  - {name: b, arrival_rate: 1, service: 1, switchover: 1, patience: Exp(0.1)}
volume_limit: 60
push_out: true
idle: {switch_to: 2}
discipline: fifo
units: {time: ms, volume: bytes}
fitted_to: requests.csv
measure: {volumes: [50, 10]}
study:
  find: [servers, capacity]
  goal: largest
  between: [1, 200]
  such_that:
    - {metric: blocking_probability, at_most: 0.01}
    - {metric: wait_cdf, class: b, at: 20, at_least: 0.8}
)";

std::string searching(const std::string& conditions, const std::string& paths = "x") {
  return one_class + "study: {find: " + paths + ", between: [1, 2], such_that: " + conditions + "}";
}

}  // namespace

TEST_CASE("every policy is read, and comes back from JSON") {
  for (const Scenario& scenario : {parsed(every_policy), parsed(to_json(parsed(every_policy)))}) {
    CHECK(scenario.classes[0].volume_limit == 30);
    CHECK(scenario.classes[0].volume_threshold == 40);
    CHECK(mean(scenario.classes[1].patience.value()) == 10);
    CHECK(scenario.push_out);
    CHECK((scenario.idle.rule == IdleRule::switch_to && scenario.idle.switch_to == "b"));
    CHECK(scenario.discipline == Discipline::fifo);
    CHECK((scenario.units.time == "ms" && scenario.units.volume == "bytes"));
    CHECK(scenario.fitted_to == "requests.csv");
    CHECK(scenario.measure.volumes == Numbers{10, 50});

    const auto& search = std::get<Search>(scenario.study);
    CHECK((search.find == "servers" && search.together_with.at(0) == "capacity"));
    CHECK(search.goal == Goal::largest);
    CHECK(search.conditions.at(0).at_most == 0.01);
    CHECK(search.conditions.at(1).at_least == 0.8);
    CHECK(search.conditions.at(1).quantity == Quantity{Metric::wait_cdf, 1, 20.0});
    CHECK(scenario.measure.times.value().back() >= 20);
  }
  CHECK(parsed(to_json(parsed(one_class + "servers: unlimited"))).servers == unlimited_servers);
}

TEST_CASE("new keys at their defaults leave the JSON as stored studies have it") {
  const std::string stored =
      R"({"format": 1, "name": "", "classes": [{"name": "1", "arrival_rate": 1, "service": )"
      R"({"dist": "deterministic", "value": 0.5}, "service_per_volume": 0, "service_speed": 1, )"
      R"("switchover": {"dist": "deterministic", "value": 0}, "volume": {"dist": "deterministic", )"
      R"("value": 0}}], "preemption": {"switchover": "resume", "service": "resume"}, "servers": 1, )"
      R"("discipline": "priority", "measure": {"lst_points": [0.1, 0.5, 2], "times": [0.4, 1, 3], )"
      R"("quantiles": [0.5, 0.9, 0.99], "numbers_up_to": 10, "pgf_points": [], "joint_numbers": )"
      R"([], "transient_times": []}, "run": {"seed": 1, "arrivals": 10000000, "confidence": 0.95, )"
      R"("estimator": "auto"}, "study": {"find": "x", "between": [1, 2], "such_that": {"metric": )"
      R"("mean_volume", "at_most": 1}}})";
  CHECK(to_json(parsed(searching("[{metric: mean_volume, at_most: 1}]", "[x]"),
                       {{"study.goal", "smallest"},
                        {"push_out", "false"},
                        {"idle", "reset"},
                        {"units", "{}"},
                        {"classes.1.batch", "1"},
                        {"classes.1.patience", "none"},
                        {"classes.1.volume_limit", ".inf"},
                        {"classes.1.volume_threshold", "unlimited"}})) == stored);
}

TEST_CASE("a path reaches every policy") {
  const Scenario scenario = parsed(every_policy, {{"idle", "stay"},
                                                  {"idle.switch_to", "a"},
                                                  {"classes.b.patience.mean", "3"},
                                                  {"classes.*.volume_threshold", "7"},
                                                  {"study.such_that.2.at_least", "0.9"},
                                                  {"units.time", "h"}});
  CHECK(scenario.idle.switch_to == "a");
  CHECK(mean(scenario.classes[1].patience.value()) == 3);
  CHECK(scenario.classes[1].volume_threshold == 7);
  CHECK(std::get<Search>(scenario.study).conditions.at(1).at_least == 0.9);
  CHECK(scenario.units.time == "h");
  CHECK_THROWS_WITH(parsed(every_policy, {{"capacity", "0.5"}}),
                    ContainsSubstring("t.yaml:12:19: with capacity=0.5"));
}

TEST_CASE("a precision run aims at every condition, or at the new ways to lose a customer") {
  CHECK(parsed(every_policy + "run: {relative_error: 0.1}").run.target ==
        std::vector{Metric::blocking_probability, Metric::wait_cdf});
  for (const char* keys : {"1, patience: 1", "1, volume: 1, volume_threshold: 5"}) {
    CHECK(parsed(with_service(keys) + "run: {relative_error: 0.1}").run.target ==
          std::vector{Metric::loss_probability});
  }
}

TEST_CASE("the points of joint metrics join the lists that they are made of") {
  const std::string limited = one_class + "volume_limit: 8\n";
  CHECK(scenarios::volume_points(parsed(limited)) == Numbers{2, 4, 6});
  const Measure measure = parsed(limited + R"(expected:
  - {metric: number_volume_cdf, at: [12, 5], value: 1, tolerance: 0}
  - {metric: transient_joint_pgf, at: [3, 0.5], value: 1, tolerance: 0}
  - {metric: transient_joint_pmf, at: [1, 4], value: 1, tolerance: 0})")
                              .measure;
  CHECK(measure.volumes == Numbers{2, 4, 5, 6});
  CHECK(measure.numbers_up_to == 12);
  CHECK(measure.transient_times == Numbers{1, 3});
  CHECK(measure.pgf_points == std::vector<Numbers>{{0.5}});
  CHECK(measure.joint_numbers == std::vector<Numbers>{{4}});
}

TEST_CASE("a policy or a condition with no meaning is refused, with the reason") {
  const std::string impatient = with_service("1, patience: 1");
  check_refusals({
      {impatient + "discipline: processor_sharing", "patience has no defined meaning"},
      {impatient + "servers: unlimited", "nobody waits"},
      {one_class + "servers: unlimited\npush_out: true", "t.yaml:3:11: push_out has no defined"},
      {one_class + "servers: 2\nidle: stay", "idle has no defined meaning with 2 servers"},
      {one_class + "discipline: fifo\npreemption: P12", "fifo, which interrupts nobody"},
      {one_class + "idle: {switch_to: z}", R"(unknown class "z")"},
      {one_class + "idle: wait", "reset, stay or {switch_to: CLASS}"},
      {with_service("1, volume: 2, volume_threshold: 1"), "volume_threshold is 1, and no customer"},
      {searching("{metric: mean_volume}"), R"(needs "at_most" or "at_least")"},
      {searching("{metric: mean_volume, at_most: 1, at_least: 2}"), "nothing can hold"},
      {searching("{metric: idle_probability, at_least: 80}"), "write 80% as 0.8"},
      {searching("[{metric: mean_volume, at_most: 1}, {metric: mean_wait, at_most: 1}]"),
       R"(study.such_that.2 needs a "class")"},
      {searching("{metric: mean_volume, at_most: 1}", "[x, x]"), R"(find.2 repeats "x")"},
      {searching("{metric: number_volume_cdf, at: 1, at_most: 1}"), "customers and a volume"},
      {searching("{metric: transient_joint_pmf, at: [1], at_most: 1}"), "the time, then one entry"},
      {one_class + "run: {target: transient_joint_pmf}", "needs points in measure.transient_times"},
  });
  CHECK_NOTHROW(parsed(impatient + "discipline: fifo\npreemption: {service: none}\nservers: 3"));
}

}  // namespace switchq
