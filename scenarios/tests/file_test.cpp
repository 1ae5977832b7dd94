// Scenario files: their keys, the forms in which people save them, and the way back to JSON.
#include <cmath>
#include <locale>

#include "support.hpp"

namespace switchq {

using namespace std::string_literals;
using Texts = std::vector<std::string>;

namespace {

const std::string every_key = R"(format: 1
name: edge-router
classes:
  - name: control
    arrival_rate: [10, 5]
    service: {dist: erlang, k: 3, rate: 200}
    service_per_volume: 0.001
    service_speed: [1, 1.5]
    switchover: Exp(100)
    switchover_from: {bulk: 0.02}
    volume: {dist: discrete, values: [64, 1500], probabilities: [0.75, 0.25]}
    capacity: 20
  - {name: bulk, arrival_rate: 30, service: Exp(80), volume: 1500}
preemption: {switchover: repeat, service: loss}
volume_limit: 64000
capacity: 50
servers: 1
discipline: priority
measure:
  lst_points: [0.1, 1]
  times: [0.5, 2]
  quantiles: [0.5]
  numbers_up_to: 4
  pgf_points: [[0.5, 0.9]]
  joint_numbers: [[1, 2]]
  transient_times: [0.1]
run:
  seed: 18446744073709551615
  busy_periods: 1e7
  relative_error: 0.05
  target: [blocking_probability]
  max_seconds: 60
  confidence: 0.99
  estimator: rare_event
expected:
  - {metric: busy_period_lst, class: bulk, at: 0.1, value: 0.997, tolerance: 3e-6, misprint: true}
study:
  find: volume_limit
  between: [10, 1000]
  such_that: {metric: sojourn_quantile, class: bulk, at: 0.5, at_most: 1e-6}
)";

void check_every_key(const Scenario& scenario) {
  CHECK(scenario.name == "edge-router");
  const CustomerClass& control = scenario.classes.at(0);
  CHECK(control.name == "control");
  CHECK(control.arrival_rate == Numbers{10, 5});
  CHECK(std::get<Erlang>(control.service) == Erlang{3, 200});
  CHECK(control.service_per_volume == 0.001);
  CHECK(control.service_speed == Numbers{1, 1.5});
  CHECK(std::get<Exponential>(control.switchover).rate == 100);
  CHECK(std::get<Deterministic>(control.switchover_from.at("bulk")).value == 0.02);
  CHECK(std::get<Discrete>(control.volume) == Discrete{{64, 1500}, {0.75, 0.25}});
  CHECK(control.capacity == 20);
  CHECK(scenario.preemption.switchover == SwitchRule::repeat);
  CHECK(scenario.preemption.service == ServiceRule::loss);
  CHECK(scenario.volume_limit == 64000);
  CHECK(scenario.capacity == 50);

  const Measure& measure = scenario.measure;
  CHECK(measure.lst_points == Numbers{0.1, 1});
  CHECK(measure.times == Numbers{0.5, 2});
  CHECK(measure.quantiles == Numbers{0.5});
  CHECK(measure.numbers_up_to == 4);
  CHECK(measure.pgf_points == std::vector<Numbers>{{0.5, 0.9}});
  CHECK(measure.joint_numbers == std::vector<Numbers>{{1, 2}});
  CHECK(measure.transient_times == Numbers{0.1});

  const RunSettings& run = scenario.run;
  CHECK(run.seed == 18446744073709551615U);
  CHECK(run.busy_periods == 10'000'000U);
  CHECK(run.relative_error == 0.05);
  CHECK(run.target == std::vector{Metric::blocking_probability});
  CHECK(run.max_seconds == 60);
  CHECK(run.confidence == 0.99);
  CHECK(run.estimator == Estimator::rare_event);

  const Expected& row = scenario.expected.at(0);
  CHECK(row.quantity == Quantity{Metric::busy_period_lst, 1, 0.1});
  CHECK((row.value == 0.997 && row.tolerance == 3e-6 && row.misprint));
  const auto& search = std::get<Search>(scenario.study);
  CHECK(search.find == "volume_limit");
  CHECK((search.between.low == 10 && search.between.high == 1000 && search.at_most == 1e-6));
  CHECK(search.quantity == Quantity{Metric::sojourn_quantile, 1, 0.5});
}

Distribution service(const std::string& text) {
  return parsed(with_service(text)).classes[0].service;
}

Texts axis(const std::string& values) {
  const Scenario scenario = parsed(one_class + "study:\n  vary:\n    x: " + values);
  return std::get<Sweep>(scenario.study).vary.at(0).values;
}

std::string widened(std::u32string_view units, int width, bool big_endian) {
  std::string bytes;
  for (const char32_t unit : units) {
    for (int i = 0; i < width; ++i)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - i : i));
  }
  return bytes;
}

}  // namespace

TEST_CASE("every key is read") { check_every_key(parsed(every_key)); }

TEST_CASE("every key comes back from JSON") { check_every_key(parsed(to_json(parsed(every_key)))); }

TEST_CASE("every distribution is read, and comes back from JSON") {
  const std::vector<std::pair<std::string, Distribution>> cases = {
      {"0.30000000000000004", Deterministic{0.1 + 0.2}},
      {"{dist: deterministic, value: 2}", Deterministic{2}},
      {"{dist: exponential, mean: 3}", Exponential{1.0 / 3}},
      {"{dist: erlang, k: 3, mean: 0.5}", Erlang{3, 6}},
      {"Er(3,200)", Erlang{3, 200}},
      {"er (3; 200)", Erlang{3, 200}},
      {"U[0, 1.5]", Uniform{0, 1.5}},
      {"'U(0, 1.5)'", Uniform{0, 1.5}},
      {"{dist: gamma, shape: 2.5, rate: 4}", Gamma{2.5, 4}},
      {"{dist: gamma, shape: 2.5, scale: 4}", Gamma{2.5, 0.25}},
      {"{dist: gamma, shape: 2.5, mean: 5}", Gamma{2.5, 0.5}},
      {"{dist: hyperexponential, probabilities: [0.25,0.75], rates: [1,4]}",
       Hyperexponential{{0.25, 0.75}, {1, 4}}},
      {"{dist: lognormal, mu: -1, sigma: 2}", Lognormal{-1, 2}},
      {"{dist: lognormal, mean: 3, sd: 0}", Deterministic{3}},
      {"{dist: gamma, mean: 6, sd: 3}", Gamma{4, 4.0 / 6}},
      {"{dist: gamma, mean: 6, sd: 0}", Deterministic{6}},
      {"{dist: normal, mu: -1, sigma: 2}", Normal{-1, 2}},
      {"{dist: normal, mu: 3, sigma: 0}", Deterministic{3}},
      {"{dist: triangular, min: 1, mode: 1, max: 4}", Triangular{1, 1, 4}},
      {"{dist: mixture, probabilities: [0, 1], of: [1, Exp(2)]}", Exponential{2}},
      {"{dist: mixture, probabilities: [0.5, 0.5], of: [Er(2, 3), "
       "{dist: mixture, probabilities: [0.25, 0.75], of: [1, U[0, 2]]}]}",
       Mixture{{0.5, 0.125, 0.375}, {Erlang{2, 3}, Deterministic{1}, Uniform{0, 2}}}},
      {"00:03:10", Deterministic{190}},
      {"{dist: exponential, mean: 00:00:04}", Exponential{0.25}},
      {"{dist: weibull, shape: 2, scale: 3}", Weibull{2, 3}},
      {"{dist: pareto, shape: 2, min: 3}", Pareto{2, 3}},
      {"{dist: phase_type, initial: [1, 0], generator: [[-3, 2], [1, -4]]}",
       PhaseType{{1, 0}, {{-3, 2}, {1, -4}}}},
      {"{dist: empirical, values: [2, 1]}",
       Empirical{std::make_shared<const Numbers>(Numbers{1, 2})}},
  };
  for (const auto& [text, expected] : cases) {
    INFO(text);
    CHECK(service(text) == expected);
    CHECK(parsed(to_json(parsed(with_service(text)))).classes[0].service == expected);
  }
}

TEST_CASE("a lognormal's mean and sd are those of the variable") {
  const auto [mu, sigma] = std::get<Lognormal>(service("{dist: lognormal, mean: 3, sd: 4}"));
  CHECK_THAT(std::exp(mu + sigma * sigma / 2), WithinRel(3, 1e-14));
  CHECK_THAT(std::exp(2 * mu + 2 * sigma * sigma), WithinRel(9 + 16, 1e-14));
}

TEST_CASE("Pij names the switch rule, then the service rule") {
  const Preemption rules = parsed(one_class + "preemption: P21").preemption;
  CHECK(rules.switchover == SwitchRule::repeat);
  CHECK(rules.service == ServiceRule::resume);
}

TEST_CASE("any name comes back from JSON") {
  for (const std::string& name : {"a\"b\\c\n\t\0\x7fz"s, "null"s, "010"s, "é\u00a0\u0085\u2028😀"s,
                                  "f(1,2): 0,5 #"s, R"(\ud83d\ude00)"s}) {
    Scenario scenario = parsed(one_class);
    scenario.classes[0].name = name;
    CHECK(parsed(to_json(scenario)).classes[0].name == name);
  }
}

TEST_CASE("a message gives file, line, column and cause") {
  CHECK(refusal([] { parsed("classes:\n  - name: bulk\n    arival_rate: 3\n"); }) ==
        R"(t.yaml:3:5: class "bulk": unknown key "arival_rate"; did you mean "arrival_rate"?)");
  CHECK(refusal([] { parsed("classes:\n  - {name: é, arrival_rate: [1, -2], service: 1}"); }) ==
        R"(t.yaml:2:33: class "é": arrival_rate.2 must not be negative, but is -2)");
  check_refusals({
      {"", "t.yaml:1:1: not a scenario"},
      {"classes:\n  - arrival_rate: 1\n    service:\nname: x",
       R"(t.yaml:3:5: class "1": "service" is missing)"},
      {"classes: {arrival_rate: 1}", "classes must be a list"},
      {one_class + "name: a\nname: b",
       R"(t.yaml:3:1: duplicate key "name"; it is first given at t.yaml:2:1)"},
      {one_class + "name: a\nName: b", R"(t.yaml:3:1: duplicate key "name")"},
      {"novel: 1\nformat: 2", "t.yaml:2:9: format is 2, but switchq"},
      {one_class + "servers: 2.5", "servers must be a whole number, not 2.5"},
      {one_class + "run: {seed: 18446744073709551616}", "the limit is 18446744073709551615"},
      {one_class + "volume_limit: 64kB", "without a unit"},
      {one_class + R"("\e[2J": 1)", R"(unknown key "\x1b[2J")"},
      {with_service("{dist: expo, rate: 1}"), R"(did you mean "exponential"?)"},
      {with_service("{dist: exponential, rate: 1, mean: 1}"), "not both"},
      {with_service("{dist: lognormal, mean: 1, sigma: 1}"), "give mean and sd"},
      {with_service("{rate: 1}"), R"(needs the key "dist")"},
      {with_service("!include x"), "unknown tag"},
  });
}

TEST_CASE("no part of a file is passed over") {
  check_refusals({
      {one_class + "---\nservers: 2", "t.yaml:3:1: a second document"},
      {" " + one_class + "servers: 2", "t.yaml:2:1: a second document"},
      {one_class + "name: \"x\nservers: 2\n", "a quote above is never closed"},
      {one_class + "\x04servers: 2", "t.yaml:2: control character 0x04"},
      {", " + one_class, "stray text"},
  });
}

TEST_CASE("slips of typing are named") {
  check_refusals({
      {"classes:\n\t- arrival_rate: 1\n\t  service: 1", "t.yaml:2:1: a tab is used as indentation"},
      {one_class + "run:\n\tseed: 1", "t.yaml:3:1: a tab is used as indentation"},
      {with_service("{dist: exponential, rate: 0,5}"), R"(not "0,5"; a decimal comma)"},
      {with_service("{rate: 0,5,dist: exponential}"), "decimal comma"},
      {with_service("Exp(0,5)"), "decimal comma"},
      {one_class + "volume_limit: 1,500", "thousands separator"},
      {one_class + "measure: {times: [0,5, 1,5]}",
       "t.yaml:2:19: this may be one number with a decimal comma"},
      {one_class + "measure: {times: [1,000,000]}", "thousands separator"},
      {one_class + "measure: {times: [1,500, 2.5]}", "thousands separator"},
      {one_class + "run: {seed:1}", "a colon and a space"},
      {one_class + "run: {seed: 1\nname: x",
       "t.yaml:2:6: not valid YAML: this bracket is not closed"},
      {"```yaml\n" + one_class + "```", "Markdown fence"},
      {one_class + "name: \xee\xf7\xe5\xf0\xe5\xe4\xfc", "t.yaml:2: text in an unknown code page"},
      {"PK\x03\x04...", "a workbook"},
  });
  CHECK(parsed(one_class + "measure: {times: [1,2,3, 4]}").measure.times == Numbers{1, 2, 3, 4});
}

TEST_CASE("the words of other tools lead to ours") {
  check_refusals({
      {one_class + "preemption: non-preemptive", "write {service: none}"},
      {one_class + "preemption: false", "write {service: none}"},
      {one_class + "preemption: loss", "write {service: loss}"},
      {one_class + "preemption: {service: non-preemptive}", R"(did you mean "none"?)"},
      {one_class + "discipline: non-preemptive", "write preemption: {service: none}"},
      {one_class + "discipline: FCFS", R"(did you mean "fifo"?)"},
      {with_service("{dist: pareto, shape: 2, scale: 1}"), R"(did you mean "min"?)"},
      {with_service("{dist: normal, mean: 2, sd: 1}"), R"(did you mean "mu"?)"},
      {one_class + "study: {find: x, between: [1, 2], such_that: {atleast: 1}}",
       R"(did you mean "at_least"?)"},
      {with_service("Exp(00:03:10)"), "only a time can be a duration"},
      {with_service("00:03:10") + "units: {time: min}", R"(but units.time is "min")"},
  });
}

TEST_CASE("white space that YAML and JSON allow changes nothing") {
  for (const char* text : {
           "\t\nclasses:\n\t\n  - arrival_rate: 2\n \t \n    service: 1\n\t# a note\n\t",
           "{\"classes\"\n: [{\"arrival_rate\"\r\n\t:\n2,\n\t\"service\" \n\n :1}]}",
           "\t{\n\t\"classes\":\t[\n\t\t{\"arrival_rate\"\t:\t2,\"service\":1\t}\n\t]\n}\t",
       }) {
    INFO(text);
    CHECK(parsed(text).classes.at(0).arrival_rate == Numbers{2});
  }
  CHECK_THAT(refusal([] { parsed("{\"classes\"\n: 7}"); }), ContainsSubstring("t.yaml:2:3: "));
}

TEST_CASE("encodings and line ends change nothing") {
  const std::u32string text = U"name: café €\r\nclasses: [{arrival_rate: 1, service: 0.5}]\r\n";
  for (const std::string& bytes : {
           "\ufeffname: café €\r" + one_class,
           "name: caf\xe9 \x80\r\n# \xee\xf7\xe5\xf0\xe5\xe4\xfc\n" + one_class + "\x1a",
           "name:\u00a0café €\n" + one_class,
           widened(U"\ufeff" + text, 2, false),
           widened(U"\ufeff" + text, 2, true),
           widened(U"\ufeff" + text, 4, false),
           widened(text, 2, false),
           widened(text, 2, true),
       }) {
    CHECK(parsed(bytes).name == "café €");
  }
  CHECK(parsed(one_class + R"(name: "\ud83d\ude00")").name == "😀");
}

TEST_CASE("case and stray spaces in keys and names change nothing") {
  const Scenario scenario = parsed(R"(
Classes :
  - {Name: " Bulk ", Arrival Rate: 2, "service ": {DIST: Exponential, rate: 4}}
  - {arrival-rate: 1, service: 1, switchover_from: {BULK: 3}}
preemption: {service: Repeat Identical}
expected: [{metric: Traffic, class: "bulk ", value: 0.5, tolerance: 0}]
)");
  CHECK(scenario.classes[0].name == "Bulk");
  CHECK(scenario.classes[0].arrival_rate == Numbers{2});
  CHECK(scenario.classes[1].switchover_from.contains("Bulk"));
  CHECK(scenario.preemption.service == ServiceRule::repeat_identical);
  CHECK(scenario.expected[0].quantity.customer_class == 0U);
}

TEST_CASE("counts are decimal and exact in every spelling") {
  const auto arrivals = [](const std::string& text) {
    return parsed(one_class + "run: {arrivals: " + text + "}").run.arrivals;
  };
  for (const char* million : {"1e6", "1E+06", "1_000_000", "'1000000'", "+1000000.0", ".1e7"}) {
    CHECK(arrivals(million) == 1'000'000U);
  }
  CHECK(arrivals("010") == 10U);
  CHECK(arrivals("9.007199254740993e15") == 9'007'199'254'740'993U);
  for (const char* none : {".inf", "inf", "unlimited", "null", "none"}) {
    CHECK_FALSE(parsed(one_class + "capacity: " + none).capacity);
  }
}

TEST_CASE("the locale changes nothing") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new DecimalComma));
  const Scenario scenario = parsed(to_json(parsed(every_key)));
  std::locale::global(before);
  check_every_key(scenario);
}

TEST_CASE("anchors and merge keys are followed") {
  const Scenario scenario = parsed(R"(
x-base: &base {arrival_rate: 1, service: 2, volume: 3}
x-slow: &slow {service: 5}
classes:
  - *base
  - {Arrival_Rate: 7, <<: [*slow, *base]}
)");
  CHECK(mean(scenario.classes[0].service) == 2);
  CHECK(scenario.classes[1].arrival_rate == Numbers{7});
  CHECK(mean(scenario.classes[1].service) == 5);
  CHECK(mean(scenario.classes[1].volume) == 3);
}

TEST_CASE("a range does not drift") {
  CHECK(axis("{from: 0.1, to: 0.4, step: 0.1}") == Texts{"0.1", "0.2", "0.3", "0.4"});
  CHECK(axis("{from: -0.3, to: 0.1, step: 0.1}") == Texts{"-0.3", "-0.2", "-0.1", "0", "0.1"});
  CHECK(axis("{from: 3e-9, to: 1e-9, step: -1e-9}") == Texts{"3e-09", "2e-09", "1e-09"});
  CHECK(axis("{from: 10, to: 38, step: 10}") == Texts{"10", "20", "30"});
  CHECK(axis("{from: 0, to: 1, step: 0.3333333333333334}").back() == "1");
  CHECK(axis("{from: 0, to: 1, step: 0.001}").at(700) == "0.7");
}

TEST_CASE("the values of a sweep may be any YAML, and come back from JSON") {
  const std::string values =
      "[0.4, Er(3, 200), P12, {dist: erlang, k: 2, mean: 1}, [1, 2], null, 'null']";
  const Texts expected = {"0.4",    "\"Er(3, 200)\"", "P12",     "{dist: erlang, k: 2, mean: 1}",
                          "[1, 2]", "null",           "\"null\""};
  CHECK(axis(values) == expected);
  const Scenario again = parsed(to_json(parsed(one_class + "study: {vary: {x: " + values + "}}")));
  CHECK(std::get<Sweep>(again.study).vary.at(0).values == expected);
}

TEST_CASE("a study must be one thing") {
  check_refusals({
      {one_class + "study: {vary: {x: [1]}, find: x}", "not both"},
      {one_class + "study: {vary: {x: [1]}, between: [1, 2]}", R"(does not go with "vary")"},
      {one_class + "study: {vary: {x: [1], X: [2]}}", "is varied twice"},
      {one_class + "study: {vary: {'" + std::string(600, '"') + "': [1]}}", "limit of 1024 bytes"},
      {one_class + "study: {vary: {x: []}}", "study.vary.x must not be empty"},
      {one_class + "study: {vary: {x: {from: 1, to: 2, step: -1}}}", "never leads from 1 to 2"},
      {one_class +
           "study: {find: x, between: [2, 1], such_that: {metric: mean_volume, at_most: 1}}",
       "lower end first: [1, 2]"},
  });
}

}  // namespace switchq
