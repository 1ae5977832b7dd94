// Each rule against a trace worked out step by step, with scripted Poisson arrivals.
#include "trace.hpp"

#include "events.hpp"

namespace switchq::sim {
namespace {

struct Scripted {
  double time;
  char name;
};

/// Gives these values, and then infinity.
Sampler script(std::vector<double> values) {
  return [values = std::move(values)](Stream&, std::span<double> out) {
    std::ranges::fill(out, never);
    std::ranges::copy(values, out.begin());
  };
}

/// `services_of_last` replaces the service times of the last class, in order of drawing.
std::string events_of(const std::string& yaml, const std::vector<Scripted>& arrivals,
                      const std::vector<double>& services_of_last = {}) {
  Model model(scenario_of(yaml));
  std::vector<double> gaps;
  std::vector<double> classes;
  double before = 0;
  for (const auto& [time, name] : arrivals) {
    gaps.push_back(time - std::exchange(before, time));
    classes.push_back(name - 'A');
  }
  classes.push_back(0);  // One is fetched ahead.
  model.mean_arrival_gap = 1;
  model.samplers[unit_exponential] = script(gaps);
  model.samplers[arriving_class] = script(classes);
  if (!services_of_last.empty())
    model.samplers[service_of(model.class_count - 1)] = script(services_of_last);

  return text_of(trace_model(model, {}, 100));
}

/// A takes 1 to switch to and 2 to serve, and B takes 2 and 4.
std::string two_classes(const std::string& switch_rule, const std::string& service_rule) {
  return fmt::format(R"(
classes:
  - {{arrival_rate: 1, service: 2, switchover: 1}}
  - {{arrival_rate: 1, service: 4, switchover: 2}}
preemption: {{switchover: {}, service: {}}})",
                     switch_rule, service_rule);
}

TEST_CASE("an interrupted switch is resumed or repeated") {
  const std::vector<Scripted> arrivals = {{1, 'B'}, {2.5, 'A'}};
  const std::string start =
      "1 admitted B1, 1 switch_started B, 2.5 admitted A2, 2.5 switch_interrupted B, "
      "2.5 switch_started A, 3.5 switch_ended A, 3.5 service_started A2, 5.5 served A2, ";
  const std::string service_rule = GENERATE("resume", "loss", "none");
  CHECK(events_of(two_classes("resume", service_rule), arrivals) ==
        start +
            "5.5 switch_resumed B, 6 switch_ended B, 6 service_started B1, 10 served B1, 10 idle");
  CHECK(events_of(two_classes("repeat", service_rule), arrivals) ==
        start +
            "5.5 switch_started B, 7.5 switch_ended B, 7.5 service_started B1, 11.5 served B1, "
            "11.5 idle");
}

TEST_CASE("an interrupted service follows its rule") {
  // B's services are drawn as 4 and then 8.
  const auto under = [](const char* rule) {
    return events_of(two_classes("resume", rule), {{1, 'B'}, {4, 'A'}}, {4, 8});
  };
  const std::string start =
      "1 admitted B1, 1 switch_started B, 3 switch_ended B, 3 service_started B1, 4 admitted A2, ";
  const std::string stop = start + "4 service_interrupted B1, ";
  const std::string detour =
      "4 switch_started A, 5 switch_ended A, 5 service_started A2, 7 served A2, "
      "7 switch_started B, 9 switch_ended B, ";
  CHECK(under("resume") == stop + detour + "9 service_resumed B1, 12 served B1, 12 idle");
  CHECK(under("repeat") == stop + detour + "9 service_started B1, 17 served B1, 17 idle");
  CHECK(under("repeat_identical") == stop + detour + "9 service_started B1, 13 served B1, 13 idle");
  CHECK(under("loss") == stop + "4 lost B1, " + detour + "9 idle");
  CHECK(under("none") == start +
                             "7 served B1, 7 switch_started A, 8 switch_ended A, "
                             "8 service_started A2, 10 served A2, 10 idle");
}

TEST_CASE("a class is served in order with no switch between, and an idle server faces none") {
  CHECK(events_of(two_classes("resume", "resume"), {{1, 'A'}, {1.5, 'A'}, {8, 'A'}}) ==
        "1 admitted A1, 1 switch_started A, 1.5 admitted A2, 2 switch_ended A, "
        "2 service_started A1, 4 served A1, 4 service_started A2, 6 served A2, 6 idle, "
        "8 admitted A3, 8 switch_started A, 9 switch_ended A, 9 service_started A3, 11 served A3, "
        "11 idle");
}

TEST_CASE("at one instant an end goes before an arrival") {
  const std::string system = two_classes("repeat", "loss");
  CHECK(events_of(system, {{1, 'B'}, {7, 'A'}}) ==
        "1 admitted B1, 1 switch_started B, 3 switch_ended B, 3 service_started B1, 7 served B1, "
        "7 idle, 7 admitted A2, 7 switch_started A, 8 switch_ended A, 8 service_started A2, "
        "10 served A2, 10 idle");
  CHECK_THAT(events_of(system, {{1, 'B'}, {3, 'A'}}),
             ContainsSubstring("3 switch_ended B, 3 service_started B1, 3 admitted A2, "
                               "3 service_interrupted B1, 3 lost B1"));
}

TEST_CASE("a refused arrival interrupts nobody, and an interrupted customer keeps its volume") {
  const std::string system = R"(
classes: [{arrival_rate: 1, service: 2, volume: 2}, {arrival_rate: 1, service: 4, volume: 3}]
volume_limit: )";
  CHECK(events_of(system + "4", {{1, 'B'}, {2, 'A'}}) ==
        "1 admitted B1, 1 service_started B1, 2 refused A2, 5 served B1, 5 idle");
  CHECK(
      events_of(system + "5", {{1, 'B'}, {2, 'A'}, {3, 'A'}}) ==
      "1 admitted B1, 1 service_started B1, 2 admitted A2, 2 service_interrupted B1, "
      "2 service_started A2, 3 refused A3, 4 served A2, 4 service_resumed B1, 7 served B1, 7 idle");
}

TEST_CASE("ten volumes of 0.1 fit in 1, and the eleventh does not") {
  std::vector<Scripted> arrivals;
  for (int i = 1; i <= 11; ++i) arrivals.push_back({static_cast<double>(i), 'A'});
  CHECK_THAT(events_of("{classes: [{arrival_rate: 1, service: 20, volume: 0.1}], volume_limit: 1}",
                       arrivals),
             ContainsSubstring("10 admitted A10, 11 refused A11"));
}

TEST_CASE("count limits hold for a class and for the system") {
  CHECK_THAT(events_of(R"(
classes: [{arrival_rate: 1, service: 8, capacity: 1}, {arrival_rate: 1, service: 8}]
capacity: 2)",
                       {{1, 'A'}, {2, 'A'}, {3, 'B'}, {4, 'B'}}),
             ContainsSubstring("2 refused A2, 3 admitted B3, 4 refused B4"));
}

TEST_CASE("a switch is drawn by the class last faced in the busy period") {
  // The switch to B is never finished before A comes, so A is reached from C, and B from A.
  CHECK(events_of(R"(
classes:
  - {name: A, arrival_rate: 1, service: 1, switchover: 1, switchover_from: {B: 64, C: 0.5}}
  - {name: B, arrival_rate: 1, service: 1, switchover: 2, switchover_from: {A: 0.25}}
  - {name: C, arrival_rate: 1, service: 2, switchover: 1, switchover_from: {B: 0}}
preemption: {switchover: repeat, service: resume})",
                  {{1, 'C'}, {3, 'B'}, {4, 'A'}, {9, 'A'}}) ==
        "1 admitted C1, 1 switch_started C, 2 switch_ended C, 2 service_started C1, 3 admitted B2, "
        "3 service_interrupted C1, 3 switch_started B, 4 admitted A3, 4 switch_interrupted B, "
        "4 switch_started A, 4.5 switch_ended A, 4.5 service_started A3, 5.5 served A3, "
        "5.5 switch_started B, 5.75 switch_ended B, 5.75 service_started B2, 6.75 served B2, "
        "6.75 switch_started C, 6.75 switch_ended C, 6.75 service_resumed C1, 7.75 served C1, "
        "7.75 idle, 9 admitted A4, 9 switch_started A, 10 switch_ended A, 10 service_started A4, "
        "11 served A4, 11 idle");
}

TEST_CASE("a server that has begun to turn away must switch back, from that same class") {
  CHECK(
      events_of(R"(
classes:
  - {name: A, arrival_rate: 1, service: 1, switchover: 1, switchover_from: {A: 0.5}}
  - {name: B, arrival_rate: 1, service: 1, switchover: 2})",
                {{1, 'A'}, {2.5, 'B'}, {4, 'A'}}) ==
      "1 admitted A1, 1 switch_started A, 2 switch_ended A, 2 service_started A1, 2.5 admitted B2, "
      "3 served A1, 3 switch_started B, 4 admitted A3, 4 switch_interrupted B, "
      "4 switch_started A, 4.5 switch_ended A, 4.5 service_started A3, 5.5 served A3, "
      "5.5 switch_resumed B, 6.5 switch_ended B, 6.5 service_started B2, 7.5 served B2, 7.5 idle");
}

TEST_CASE("work follows the volume, and its speed the number present") {
  // Each needs 1 + 3 × 1 = 4. The first does 1 alone and 3 at double speed.
  CHECK(events_of("classes: [{arrival_rate: 1, service: 1, service_per_volume: 3, volume: 1, "
                  "service_speed: [1, 2]}]",
                  {{1, 'A'}, {2, 'A'}}) ==
        "1 admitted A1, 1 service_started A1, 2 admitted A2, 3.5 served A1, "
        "3.5 service_started A2, 7.5 served A2, 7.5 idle");
}

TEST_CASE("with all servers busy, the latest start of the lowest class is interrupted") {
  const auto under = [](const std::string& rule) {
    return events_of(R"(
classes: [{arrival_rate: 1, service: 2}, {arrival_rate: 1, service: 16}, {arrival_rate: 1, service: 8}]
servers: 3
preemption: {service: )" +
                         rule + "}",
                     {{1, 'C'}, {2, 'C'}, {3, 'B'}, {4, 'A'}}, {8, 8, 1});
  };
  const std::string start =
      "1 admitted C1, 1 service_started C1, 2 admitted C2, 2 service_started C2, 3 admitted B3, "
      "3 service_started B3, 4 admitted A4, ";
  const std::string stop = start + "4 service_interrupted C2, ";
  const std::string urgent = "4 service_started A4, 6 served A4, ";
  const std::string end = "19 served B3, 19 idle";
  CHECK(under("resume") ==
        stop + urgent + "6 service_resumed C2, 9 served C1, 12 served C2, " + end);
  CHECK(under("repeat") ==
        stop + urgent + "6 service_started C2, 7 served C2, 9 served C1, " + end);
  CHECK(under("repeat_identical") ==
        stop + urgent + "6 service_started C2, 9 served C1, 14 served C2, " + end);
  CHECK(under("loss") == stop + "4 lost C2, " + urgent + "9 served C1, " + end);
  CHECK(under("none") ==
        start + "9 served C1, 9 service_started A4, 10 served C2, 11 served A4, " + end);
}

TEST_CASE("processor sharing divides the server evenly") {
  // B does 1 alone. Sharing, A needs 4 for its 2, in which B does 2 more. B has 1 left.
  CHECK(events_of(R"(
classes: [{arrival_rate: 1, service: 2}, {arrival_rate: 1, service: 4}]
discipline: processor_sharing)",
                  {{1, 'B'}, {2, 'A'}}) ==
        "1 admitted B1, 1 service_started B1, 2 admitted A2, 2 service_started A2, 6 served A2, "
        "7 served B1, 7 idle");
}

}  // namespace
}  // namespace switchq::sim
