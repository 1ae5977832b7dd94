// Each policy against a trace worked out step by step.
#include "events.hpp"

namespace switchq::sim {
namespace {

/// A takes 1 to switch to and 2 to serve, and B takes 2 and 4.
std::string a_and_b(const std::string& rest, const std::string& more_of_b = "") {
  return fmt::format(R"(
classes:
  - {{name: A, arrival_rate: 1, service: 2, switchover: 1}}
  - {{name: B, arrival_rate: 1, service: 4, switchover: 2{}}}
{})",
                     more_of_b, rest);
}

TEST_CASE("a server that stays needs no switch for the class it served last") {
  CHECK(events_at(a_and_b("idle: stay"), {{0, 5}, {10}}) ==
        "0 admitted A1, 0 switch_started A, 1 switch_ended A, 1 service_started A1, 3 served A1, "
        "3 idle, 5 admitted A2, 5 service_started A2, 7 served A2, 7 idle, "
        "10 admitted B3, 10 switch_started B, 12 switch_ended B, 12 service_started B3, "
        "16 served B3, 16 idle");
}

TEST_CASE("only a server that resets forgets where a switch comes from") {
  const auto under = [](const std::string& idle) {
    return events_at(a_and_b("idle: " + idle, ", switchover_from: {A: 0.5}"), {{0}, {10}});
  };
  CHECK_THAT(under("stay"), ContainsSubstring("10 switch_started B, 10.5 switch_ended B"));
  CHECK_THAT(under("reset"), ContainsSubstring("10 switch_started B, 12 switch_ended B"));
  CHECK_THAT(under("{switch_to: B}"), ContainsSubstring("3 switch_started B, 3.5 switch_ended B"));
}

TEST_CASE("a switch made ahead serves its own class, and ends for good for another") {
  const std::string system = a_and_b("idle: {switch_to: B}");
  const std::string start =
      "0 admitted A1, 0 switch_started A, 1 switch_ended A, 1 service_started A1, 3 served A1, "
      "3 idle, 3 switch_started B, ";
  CHECK(events_at(system, {{0}, {6}}) ==
        start + "5 switch_ended B, 6 admitted B2, 6 service_started B2, 10 served B2, 10 idle");
  CHECK(events_at(system, {{0}, {4}}) ==
        start + "4 admitted B2, 5 switch_ended B, 5 service_started B2, 9 served B2, 9 idle");
  // The switch rule is resume, and yet B's switch starts anew and takes all of its 2.
  CHECK(events_at(system, {{0, 4}, {6}}) ==
        start +
            "4 switch_dropped B, 4 admitted A2, 4 switch_started A, 5 switch_ended A, "
            "5 service_started A2, 6 admitted B3, 7 served A2, 7 switch_started B, "
            "9 switch_ended B, 9 service_started B3, 13 served B3, 13 idle");
}

TEST_CASE("a class limit counts the class's volume, and a threshold everybody's") {
  const auto with = [](const std::string& limit) {
    return events_at(R"(
classes:
  - {arrival_rate: 1, service: 9, volume: 0.1}
  - {arrival_rate: 1, service: 9, volume: 0.1, )" +
                         limit + "}",
                     {{0, 5}, {1, 2, 3, 4}});
  };
  CHECK_THAT(with("volume_limit: 0.3"),
             ContainsSubstring("2 admitted B3, 3 admitted B4, 4 refused B5, 5 admitted A6"));
  CHECK_THAT(with("volume_threshold: 0.3"),
             ContainsSubstring("2 admitted B3, 3 refused B4, 4 refused B5, 5 admitted A6"));
  CHECK_THAT(with("volume_limit: 0"), ContainsSubstring("1 refused B2"));
}

TEST_CASE("push-out takes the lowest class and the latest first, or nobody") {
  const std::string system = R"(
classes:
  - {arrival_rate: 1, service: 1, volume: 3}
  - {arrival_rate: 1, service: 1, volume: 1}
  - {arrival_rate: 1, service: 10, volume: 1}
volume_limit: 6
push_out: true
preemption: {service: none}
)";
  // C1 is in service and safe. For A8, removing B3 and B4 would free only 2 of the 3 that it needs.
  CHECK(events_at(system, {{6, 7}, {2, 3, 5}, {0, 1, 4}}) ==
        "0 admitted C1, 0 service_started C1, 1 admitted C2, 2 admitted B3, 3 admitted B4, "
        "4 admitted C5, 5 admitted B6, 6 pushed_out C5, 6 pushed_out C2, 6 pushed_out B6, "
        "6 admitted A7, 7 refused A8, 10 served C1, 10 service_started A7, 11 served A7, "
        "11 service_started B3, 12 served B3, 12 service_started B4, 13 served B4, 13 idle");
}

TEST_CASE("push-out drops the switch to a class that it empties, and spares the interrupted") {
  const std::string system = a_and_b("capacity: 1\npush_out: true");
  CHECK(events_at(system, {{1}, {0}}) ==
        "0 admitted B1, 0 switch_started B, 1 pushed_out B1, 1 switch_dropped B, 1 admitted A2, "
        "1 switch_started A, 2 switch_ended A, 2 service_started A2, 4 served A2, 4 idle");
  CHECK_THAT(events_at(a_and_b("capacity: 2\npush_out: true"), {{3, 3.5}, {0}}),
             ContainsSubstring("3 service_interrupted B1, 3 switch_started A, 3.5 refused A3"));
}

TEST_CASE("a class's own threshold is tested before anybody is pushed out") {
  CHECK_THAT(events_at(R"(
classes:
  - {arrival_rate: 1, service: 1, volume: 1, volume_threshold: 2}
  - {arrival_rate: 1, service: 9, volume: 1}
volume_limit: 2
push_out: true)",
                       {{2}, {0, 1}}),
             ContainsSubstring("1 admitted B2, 2 refused A3"));
}

TEST_CASE("patience ends a wait, and nothing once service has begun") {
  // B1 is interrupted beyond its patience. B2 leaves at 4.5, before B4 comes at that instant.
  CHECK(events_at(a_and_b("", ", patience: 3.5"), {{3}, {0, 1, 4.5}}) ==
        "0 admitted B1, 0 switch_started B, 1 admitted B2, 2 switch_ended B, 2 service_started B1, "
        "3 admitted A3, 3 service_interrupted B1, 3 switch_started A, 4 switch_ended A, "
        "4 service_started A3, 4.5 abandoned B2, 4.5 admitted B4, 6 served A3, 6 switch_started B, "
        "8 switch_ended B, 8 service_resumed B1, 8 abandoned B4, 11 served B1, 11 idle");
}

TEST_CASE("a class that abandonment empties loses its switch, unless the loss rule owes it") {
  CHECK(events_at(a_and_b("", ", patience: 1.5"), {{9}, {0}}) ==
        "0 admitted B1, 0 switch_started B, 1.5 abandoned B1, 1.5 switch_dropped B, 1.5 idle, "
        "9 admitted A2, 9 switch_started A, 10 switch_ended A, 10 service_started A2, "
        "12 served A2, 12 idle");
  // The interrupted switch is dropped, so B3 needs a whole new one.
  CHECK(events_at(a_and_b("", ", patience: 2.5"), {{1}, {0, 3.75}}) ==
        "0 admitted B1, 0 switch_started B, 1 admitted A2, 1 switch_interrupted B, "
        "1 switch_started A, 2 switch_ended A, 2 service_started A2, 2.5 abandoned B1, "
        "2.5 switch_dropped B, 3.75 admitted B3, 4 served A2, 4 switch_started B, "
        "6 switch_ended B, 6 service_started B3, 10 served B3, 10 idle");
  CHECK_THAT(events_at(a_and_b("preemption: {service: loss}", ", patience: 2.5"), {{3}, {0, 4.5}}),
             ContainsSubstring("6 switch_started B, 7 abandoned B3, 8 switch_ended B, 8 idle"));
}

TEST_CASE("rounding does not decide a tie") {
  // In doubles, 0.1 + 0.1 + 0.1 is more than 0.3.
  CHECK_THAT(events_at("classes: [{arrival_rate: 1, service: 0.1, patience: 0.3}]", {{0, 0, 0, 0}}),
             ContainsSubstring("0.3 served A3, 0.3 service_started A4, 0.4 served A4"));
  CHECK_THAT(events_at("classes: [{arrival_rate: 1, service: 0.1}]", {{0, 0, 0, 0.3}}),
             ContainsSubstring("0.3 served A3, 0.3 idle, 0.3 admitted A4"));
}

TEST_CASE("one line serves in order of arrival, with a switch at each change of class") {
  CHECK(events_at(a_and_b("discipline: fifo"), {{1, 3}, {0, 0.5, 2}}) ==
        "0 admitted B1, 0 switch_started B, 0.5 admitted B2, 1 admitted A3, 2 switch_ended B, "
        "2 service_started B1, 2 admitted B4, 3 admitted A5, 6 served B1, 6 service_started B2, "
        "10 served B2, 10 switch_started A, 11 switch_ended A, 11 service_started A3, "
        "13 served A3, 13 switch_started B, 15 switch_ended B, 15 service_started B4, "
        "19 served B4, 19 switch_started A, 20 switch_ended A, 20 service_started A5, "
        "22 served A5, 22 idle");
}

TEST_CASE("several servers take one line, patience and push-out together") {
  CHECK(events_at(R"(
classes: [{arrival_rate: 1, service: 2, patience: 4}, {arrival_rate: 1, service: 8}]
servers: 2
capacity: 4
discipline: fifo
push_out: true)",
                  {{3.5, 7.75}, {0, 1, 2, 3}}) ==
        "0 admitted B1, 0 service_started B1, 1 admitted B2, 1 service_started B2, 2 admitted B3, "
        "3 admitted B4, 3.5 pushed_out B4, 3.5 admitted A5, 7.5 abandoned A5, 7.75 admitted A6, "
        "8 served B1, 8 service_started B3, 9 served B2, 9 service_started A6, 11 served A6, "
        "16 served B3, 16 idle");
}

TEST_CASE("the speed follows those who abandon") {
  // A1 does 1 alone, 4 at double speed while A2 waits, and the last 3 alone again.
  CHECK_THAT(
      events_at("classes: [{arrival_rate: 1, service: 8, service_speed: [1, 2], patience: 2}]",
                {{0, 1}}),
      ContainsSubstring("3 abandoned A2, 6 served A1"));
}

TEST_CASE("a log gives services and volumes, and rows of one time keep their order") {
  const Scenario scenario = with_logs(
      "{classes: [{arrival_rate: 1, service: 9}, {arrival_rate: 1, service: 9}], volume_limit: 5}",
      {{.origin = 1'700'000'000,
        .times = {0.25, 3.25},
        .services = {1, 2},
        .volumes = {3, 1},
        .rows = {1, 2}},
       {.origin = 1'700'000'000, .times = {0.25}, .services = {4}, .volumes = {4}, .rows = {0}}});
  CHECK(text_of(trace(scenario, 99)) ==
        "0 admitted B1, 0 service_started B1, 0 refused A2, 3 admitted A3, "
        "3 service_interrupted B1, 3 service_started A3, 5 served A3, 5 service_resumed B1, "
        "6 served B1, 6 idle");
}

}  // namespace
}  // namespace switchq::sim
