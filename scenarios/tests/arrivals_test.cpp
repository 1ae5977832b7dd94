// Arrival processes and batches.
#include "internal/features.hpp"
#include "support.hpp"

namespace switchq {

namespace {

std::string with_arrivals(const std::string& process) {
  return "classes: [{service: 0.5, arrivals: {process: " + process + "}}]\n";
}

const std::string every_process = R"(classes:
  - {name: a, service: 1, batch: {dist: discrete, values: [1, 4], probabilities: [0.5, 0.5]}}
  - {name: b.1, service: 1}
  - {service: 1, arrivals: {process: renewal, gap: Er(3, 2)}}
  - {service: 1, arrivals: {process: mmpp, rates: [0, 2], generator: [[-1, 1], [3, -3]]}}
  - {service: 1, arrivals: {process: map, d0: [[-2, 2], [0, -3]], d1: [[0, 0], [3, 0]]}}
marked_arrivals: {d0: [[-3]], d1: {A: [[1]], 2: [[2]]}}
)";

}  // namespace

TEST_CASE("every process is read, and comes back from JSON") {
  for (const Scenario& scenario : {parsed(every_process), parsed(to_json(parsed(every_process)))}) {
    CHECK(mean(scenario.classes[0].batch.value()) == 2.5);
    CHECK(std::get<Renewal>(scenario.classes[2].arrivals).gap == Distribution(Erlang{3, 2}));
    const auto& mmpp = std::get<Mmpp>(scenario.classes[3].arrivals);
    CHECK(mmpp.rates == Numbers{0, 2});
    CHECK(mmpp.generator == PhaseMatrix{{-1, 1}, {3, -3}});
    const auto& map = std::get<MarkovianArrivals>(scenario.classes[4].arrivals);
    CHECK(map.d0 == PhaseMatrix{{-2, 2}, {0, -3}});
    CHECK(map.d1 == PhaseMatrix{{0, 0}, {3, 0}});
    CHECK(scenario.marked_arrivals.value().d1.at("a") == PhaseMatrix{{1}});
    CHECK(scenario.marked_arrivals.value().d1.at("b.1") == PhaseMatrix{{2}});
  }
}

TEST_CASE("a path reaches into a process") {
  const Scenario scenario = parsed(every_process, {{"marked_arrivals.d1.b.1.1.1", "4"},
                                                   {"marked_arrivals.d0.1.1", "-5"},
                                                   {"classes.3.arrivals.gap.mean", "6"},
                                                   {"classes.4.arrivals.rates.1", "7"},
                                                   {"classes.5.arrival_rate", "8"},
                                                   {"classes.a.batch.values.2", "9"}});
  CHECK(scenario.marked_arrivals.value().d1.at("b.1") == PhaseMatrix{{4}});
  CHECK(mean(std::get<Renewal>(scenario.classes[2].arrivals).gap) == 6);
  CHECK(std::get<Mmpp>(scenario.classes[3].arrivals).rates == Numbers{7, 2});
  CHECK(scenario.classes[4].arrival_rate == Numbers{8});
  CHECK(maximum(scenario.classes[0].batch.value()) == 9);
}

TEST_CASE("default points follow the long-run rate of any process") {
  // Each of these brings 1.8 customers in a unit of time, at which the points change quickly.
  const Measure poisson = parsed("classes: [{service: 0.5, arrival_rate: 1.8}]").measure;
  REQUIRE(parsed("classes: [{service: 0.5, arrival_rate: 1.7}]").measure.times != poisson.times);
  for (const std::string& text : {
           with_arrivals("renewal, gap: Er(2, 3.6)"),
           with_arrivals(
               "mmpp, rates: [0, 0, 3.6], generator: [[-2, 2, 0], [0, -2, 2], [1, 0, -1]]"),
           with_arrivals("map, d0: [[-3.6, 3.6], [0, -3.6]], d1: [[0, 0], [3.6, 0]]"),
           with_arrivals("trace, time: [0, 1, 5], speed_up: 3"),
           std::string("classes: [{service: 0.5, arrival_rate: 0.6, batch: 3}]"),
       }) {
    INFO(text);
    CHECK(parsed(text).measure.times == poisson.times);
  }
}

TEST_CASE("a rounded diagonal is corrected, and a batch of one is no batch") {
  const Scenario scenario =
      parsed(with_arrivals("mmpp, rates: [1, 2], generator: [[-0.333333, 0.3333333], [1, -1]]"));
  CHECK(std::get<Mmpp>(scenario.classes[0].arrivals).generator[0][0] == -0.3333333);
  CHECK(scenarios::features_of(parsed(with_service("1, batch: 1"))).empty());
}

TEST_CASE("a process that is none gets a message with its place") {
  const std::string marked = "classes: [{name: a, service: 1}]\nmarked_arrivals: ";
  check_refusals({
      {with_arrivals("mmpp, rates: [1, 2],\n generator: [[-1, 1], [2, -3]]"),
       R"(t.yaml:2:23: class "1": arrivals.generator.2 must add up to 0, not -1)"},
      {with_arrivals("mmpp, rates: [1, 2], generator: [[0.9, 0.1], [0.2, 0.8]]"),
       "generator.1.1 is on the diagonal and must be negative"},
      {with_arrivals("mmpp, rates: [1, 2], generator: [[-1, -1], [1, -1]]"),
       "generator.1.2 must not be negative"},
      {with_arrivals("mmpp, rates: [1, 2], generator: [[-1, 1], [0, 0]]"),
       "is reducible: phase 2 never leads to phase 1"},
      {with_arrivals("mmpp, rates: [1], generator: [[-1, 1], [1, -1]]"), "rates must have 2"},
      {with_arrivals("mmpp, rates: [0], generator: [[0]]"), "nobody ever arrives"},
      {with_arrivals("map, d0: [[-1, 0], [0, -2]], d1: [[1, 0], [0, 2]]"),
       "phase 1 never leads to phase 2"},
      {with_arrivals("map, d0: [[-1]], d1: [[2]]"),
       "d0.1 must add up to 0 together with d1, not 1"},
      {with_arrivals("map, d0: [[-1]], d1: [[1, 0]]"), "d1.1 must have 1 entry"},
      {with_arrivals("renewal, gap: 0"), "use batch"},
      {with_arrivals("renewal, gap: {dist: pareto, shape: 1, min: 1}"), "infinite mean"},
      {with_arrivals("poisson"), "give the class an arrival_rate"},
      {with_arrivals("trace, time: received"), R"(the name of a column beside "file")"},
      {with_service("1, arrivals: {process: renewal, gap: 1}"), "not both"},
      {"classes: [{service: 1}]", R"(t.yaml:1:11: class "1": "arrival_rate" is missing)"},
      {marked + "{d0: [[-1]], d1: {b: [[1]]}}",
       R"(t.yaml:2:36: marked_arrivals.d1: unknown class)"},
      {marked + "{d0: [[-2]], d1: {a: [[1]], 1: [[1]]}}", "is named twice"},
      {one_class + "marked_arrivals: {d0: [[-1]], d1: {1: [[1]]}}",
       "arrival_rate must be left out"},
      {with_service("1, batch: 2.5"), R"(t.yaml:1:48: class "1": batch must take only whole)"},
      {with_service("1, batch: Exp(1)"), "must take only whole numbers, but is Exp(1)"},
      {with_service("1, batch: {dist: empirical, values: [0, 2]}"), "but can be 0"},
      {with_service("1, batch: {dist: mixture, probabilities: [0.5, 0.5], of: [2, 1.5]}"),
       "but can be 1.5"},
  });
}

}  // namespace switchq
