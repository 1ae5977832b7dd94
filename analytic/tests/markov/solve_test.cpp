// How methods are chosen and combined, the reference values, and stability.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <switchq/scenario_file.hpp>

#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

std::vector<std::filesystem::path> reference_scenarios() {
  std::vector<std::filesystem::path> files;
  for (const char* folder : {"scenarios/reference", "scenarios/papers"}) {
    for (const auto& file : std::filesystem::directory_iterator(source_file(folder))) {
      const std::string name = file.path().filename().string();
      for (const char* prefix :
           {"tikhonenko-", "brandwajn-", "volume-", "rare-", "policy-", "arrivals-", "queue-"}) {
        if (name.starts_with(prefix)) files.push_back(file.path());
      }
    }
  }
  return files;
}

void check_expected(const Solution& solution, const Expected& expected) {
  INFO(to_string(expected.quantity.metric));
  const double value = row_of(solution, expected.quantity).value.value_or(-1);
  CHECK((std::abs(value - expected.value) <= expected.tolerance) != expected.misprint);
}

bool gives(const Solution& solution, const Quantity& quantity) {
  return std::ranges::any_of(solution.rows,
                             [&](const Computed& row) { return row.quantity == quantity; });
}

/// One letter for each class: stable, unstable or ?.
std::string verdicts(const std::string& yaml) {
  std::string letters;
  for (const Stability verdict : stability(parsed(yaml))) {
    letters += verdict == Stability::stable ? 's' : verdict == Stability::unstable ? 'u' : '?';
  }
  return letters;
}

const std::string five_places = "classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 5}]";

}  // namespace

TEST_CASE("the reference values hold under auto and under every exact method that applies") {
  const auto files = reference_scenarios();
  REQUIRE(files.size() >= 12);
  for (const std::filesystem::path& file : files) {
    // Its three unbounded queues are too large a chain. The simulator is held to its values.
    if (file.stem() == "arrivals-butools-priority") continue;
    CAPTURE(file);
    const Scenario scenario = read_scenario(file);
    const Solution best = solved(scenario, Method::automatic);
    for (const Expected& expected : scenario.expected) check_expected(best, expected);
    for (const auto& [method, applies, reason] : applicable_methods(scenario)) {
      if (!applies || method == Method::tikhonenko_priority || method == Method::mean_admission)
        continue;
      CAPTURE(to_string(method));
      const Solution named = solved(scenario, method);
      for (const Expected& expected : scenario.expected) {
        if (gives(named, expected.quantity)) check_expected(named, expected);
      }
    }
  }
}

TEST_CASE("auto fills gaps from other exact methods, and lists rows in order") {
  const Solution solution = solved(five_places, Method::automatic);
  CHECK(row_of(solution, {Metric::blocking_probability}).method == Method::product_form);
  CHECK(row_of(solution, {Metric::busy_period_variance}).method == Method::markov);
  CHECK(std::ranges::is_sorted(solution.rows, std::less{}, &Computed::quantity));
}

TEST_CASE("auto takes a large chain only for what is asked") {
  Scenario scenario = parsed("classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 9000}]");
  const Quantity variance{Metric::busy_period_variance};
  CHECK_FALSE(gives(solve(scenario), variance));
  CHECK(gives(solve(scenario, {.metrics = {variance.metric}}), variance));
  scenario.expected = {{variance, 12, 1e-9}};
  check_expected(solve(scenario), scenario.expected[0]);
}

TEST_CASE("solve gives only the metrics asked for") {
  const Solution solution = solve(parsed(five_places), {.metrics = {Metric::idle_probability}});
  REQUIRE(solution.rows.size() == 1);
  CHECK_THAT(value_of(solution, Metric::idle_probability), WithinRel(32 / 63.0, 1e-14));
}

TEST_CASE("solve says so if no method gives a metric") {
  const Solution solution = solve(parsed(five_places), {Method::markov, {Metric::sojourn_cdf}});
  CHECK(solution.rows.empty());
  CHECK_THAT(solution.notes.at(0), ContainsSubstring("none of the metrics"));
}

TEST_CASE("solve names a metric that it left out") {
  const Scenario scenario = parsed(
      "{classes: [{arrival_rate: 1, service: Exp(1), service_speed: [1, 2]}], servers: 2, "
      "capacity: 8}");
  const Solution some = solve(scenario, {.metrics = {Metric::wait_cdf, Metric::mean_wait}});
  CHECK(some.rows.size() == 1);
  CHECK(some.notes == std::vector<std::string>{"the exact methods gave no wait_cdf"});
  CHECK(solve(scenario, {Method::product_form, {Metric::wait_cdf}}).notes ==
        std::vector<std::string>{"product_form gives none of the metrics asked for"});
  CHECK(solve(scenario).notes.empty());
}

TEST_CASE("a method that does not apply gives its reason and no rows") {
  const Solution solution = solve(parsed(five_places), {.method = Method::brandwajn});
  CHECK(solution.rows.empty());
  REQUIRE(solution.notes.size() == 1);
  CHECK_THAT(solution.notes[0], ContainsSubstring("two classes"));
}

TEST_CASE("a method refuses a feature that it does not list, and names its key") {
  const auto [own, shared, key] = GENERATE(table<std::string, std::string, std::string>({
      {"patience: Exp(1)", "", "patience"},
      {"batch: 2", "", "batch"},
      {"volume: 1, volume_threshold: 3", "", "volume_threshold"},
      {"volume: 1", "volume_limit: 4\npush_out: true", "push_out"},
      {"switchover: Exp(9)", "idle: stay", "idle"},
  }));
  const std::string system = fmt::format(
      "classes: [{{arrival_rate: 0.1, service: Exp(1), {0}}}, {{arrival_rate: 0.1, service: "
      "Exp(1), {0}}}]\n{1}",
      own, shared);
  for (const Method method :
       {Method::transform, Method::product_form, Method::brandwajn, Method::tikhonenko_priority}) {
    CAPTURE(to_string(method));
    const Applicability verdict = verdict_of(system, method);
    CHECK_FALSE(verdict.applies);
    CHECK_THAT(verdict.reason, ContainsSubstring('"' + key + '"'));
  }
}

TEST_CASE("where nothing applies, the notes say what would") {
  const auto notes = [](const std::string& yaml) {
    const Solution solution = solve(parsed(yaml));
    CHECK(solution.rows.empty());
    return fmt::format("{}", fmt::join(solution.notes, "\n"));
  };
  const std::string impatient = notes("classes: [{arrival_rate: 1, service: Exp(2), patience: 3}]");
  CHECK_THAT(impatient, ContainsSubstring("switchq simulate"));
  CHECK_THAT(impatient, ContainsSubstring("markov would apply with an exponential \"patience\""));
  CHECK_THAT(impatient, ContainsSubstring("transform would apply without \"patience\""));
  CHECK_THAT(impatient, !ContainsSubstring("approximation"));
  CHECK_THAT(notes(R"(
classes:
  - {arrival_rate: 0.3, service: Exp(1), volume: Exp(1)}
  - {arrival_rate: 0.4, service: Exp(1), volume: Exp(1)}
volume_limit: 5)"),
             ContainsSubstring("--method tikhonenko_priority gives an approximation"));
}

TEST_CASE("an interrupted solve says so") {
  const std::atomic<bool> stop = true;
  const Solution solution = solve(parsed(five_places), {.interrupt = &stop});
  CHECK(solution.rows.empty());
  CHECK_THAT(solution.notes.at(0), ContainsSubstring("interrupted"));
}

TEST_CASE("a limit that refuses nobody changes nothing") {
  CHECK(verdict_of("classes: [{arrival_rate: 0.5, service: 1}]\nvolume_limit: 3", Method::transform)
            .applies);
  const std::string rooms = R"(
classes:
  - {arrival_rate: 1, service: Exp(3), capacity: 2, volume: "U[0, 2]"}
  - {arrival_rate: 1, service: Exp(3), capacity: 3, volume: 1}
)";
  check_agreement(solved(rooms + "capacity: 5\nvolume_limit: 7", Method::brandwajn),
                  solved(rooms, Method::markov), 100);
  CHECK_FALSE(verdict_of(rooms + "capacity: 4", Method::brandwajn).applies);
  CHECK_FALSE(verdict_of(rooms + "volume_limit: 6.9", Method::brandwajn).applies);
  const Solution huge =
      solved("classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 1e15}]", Method::automatic);
  CHECK_THAT(value_of(huge, Metric::mean_number, 0), WithinRel(1, 1e-13));
}

TEST_CASE("other units of time and volume only rescale the results") {
  const std::string shape = GENERATE(
      "classes: [{{arrival_rate: {0}, service: Exp({1}), volume: 'U[0, {2}]'}}]\nvolume_limit: {3}",
      "classes: [{{arrival_rate: {0}, service: Exp({1}), volume: {{dist: gamma, shape: 2, mean: "
      "{2}}}}}]\nvolume_limit: {3}",
      "classes: [{{arrival_rate: {0}, service: Exp({1}), volume: {2}}}, {{arrival_rate: {0}, "
      "service: 'Er(2, {1})', switchover: Exp({1}), volume: {2}}}]\nvolume_limit: {3}",
      "classes: [{{arrival_rate: {0}, service: Exp({1}), volume: {2}}}, {{arrival_rate: {0}, "
      "service: Exp({1}), capacity: 4}}]");
  const auto in_units = [&](double unit) {
    return solved(fmt::format(fmt::runtime(shape), 0.6 / unit, 1 / unit, 0.1 * unit, 0.3 * unit),
                  Method::automatic);
  };
  const double unit = GENERATE(1e-9, 1e9);
  const Solution plain = in_units(1);
  const Solution scaled = in_units(unit);
  for (const Metric metric : {Metric::busy_period_mean, Metric::mean_volume}) {
    CHECK_THAT(value_of(scaled, metric), WithinRel(value_of(plain, metric) * unit, 1e-11));
  }
  CHECK_THAT(value_of(scaled, Metric::loss_probability),
             WithinRel(value_of(plain, Metric::loss_probability), 1e-11));
}

TEST_CASE("stability is stated only where it is certain") {
  const auto [classes, rest, expected] = GENERATE(table<std::string, std::string, std::string>({
      // Bounded by counts, by volume, and by an arrival rate that falls to 0.
      {"{arrival_rate: 9, service: 1}", "capacity: 1e9", "s"},
      {"{arrival_rate: 9, service: 1, volume: Exp(1)}", "volume_limit: 5", "s"},
      {"{arrival_rate: [9, 0, 9], service: 1}", "", "s"},
      // Customers without volume escape the limit.
      {"{arrival_rate: 9, service: 1}, {arrival_rate: 1, service: 1, volume: Exp(1)}",
       "volume_limit: 5", "u?"},
      {"{arrival_rate: 3, service: 1, volume: {dist: discrete, values: [0, 1], probabilities: "
       "[0.3, 0.7]}}",
       "volume_limit: 5", "s"},
      {"{arrival_rate: 4, service: 1, volume: {dist: discrete, values: [0, 1], probabilities: "
       "[0.3, 0.7]}}",
       "volume_limit: 5", "u"},
      // Loads.
      {"{arrival_rate: 1, service: 1}, {arrival_rate: 1.9, service: 1}, {arrival_rate: 0.1, "
       "service: 1}",
       "servers: 3", "ssu"},
      {"{arrival_rate: 0.5, service: 1}, {arrival_rate: 0.6, service: 1}",
       "discipline: processor_sharing", "uu"},
      {"{arrival_rate: 5, service: 1, capacity: 3}, {arrival_rate: 0.6, service: 1}",
       "discipline: processor_sharing", "ss"},
      {"{arrival_rate: 0.5, service: 1}, {arrival_rate: 0.6, service: 1}",
       "preemption: {service: none}", "su"},
      {"{arrival_rate: [9, 1.5], service: 1, service_speed: [1, 2]}", "", "s"},
      {"{arrival_rate: 1, service: 1}, {arrival_rate: 0.5, service: 1}",
       "servers: 2\npreemption: P12", "s?"},
      {"{arrival_rate: 0.6, service: 1, capacity: 1}, {arrival_rate: 0.5, service: 1}", "", "s?"},
      // The transforms' criterion, above a class that they cannot solve.
      {"{arrival_rate: 0.5, service: 1, switchover: 1}, {arrival_rate: 0.1, service: 1, "
       "switchover: 9}, {arrival_rate: [0.1, 0.2], service: 1}",
       "", "suu"},
      // Switches that cost at most 0.2 × (0.5 + 1), or perhaps more than is left.
      {"{arrival_rate: 0.2, service: 1, switchover_from: {'2': 0.5}}, {arrival_rate: 0.45, "
       "service: 1, switchover: 1}",
       "", "ss"},
      {"{arrival_rate: 0.2, service: 1, switchover_from: {'2': 0.5}}, {arrival_rate: 0.55, "
       "service: 1, switchover: 1}",
       "", "s?"},
      // Policies.
      {"{arrival_rate: 2, service: 1}, {arrival_rate: 9, service: 1, patience: 5}", "", "us"},
      {"{arrival_rate: 2, service: 1, patience: 5}, {arrival_rate: 0.1, service: 1}", "", "s?"},
      {"{arrival_rate: 2, service: 1, patience: {dist: pareto, shape: 0.5, min: 1}}", "", "?"},
      {"{arrival_rate: 9, service: 1, volume: 1, volume_threshold: 4}", "", "s"},
      {"{arrival_rate: 9, service: 1, volume: 1, volume_limit: 4}", "", "s"},
      {"{arrival_rate: 0.5, service: 1, volume: 1}, {arrival_rate: 2, service: 1}",
       "volume_limit: 2\npush_out: true", "s?"},
      {"{arrival_rate: 0.5, service: 1, switchover: 1}, {arrival_rate: 0.1, service: 1, "
       "switchover: 9}",
       "idle: stay", "su"},
      {"{arrival_rate: 1e6, service: 1e6}", "servers: unlimited", "s"},
      // In one line, every other customer needs a switch.
      {"{arrival_rate: 0.3, service: 1, switchover: 1.3}, {arrival_rate: 0.3, service: 1, "
       "switchover: 1.3}",
       "discipline: fifo", "ss"},
      {"{arrival_rate: 0.3, service: 1, switchover: 1.4}, {arrival_rate: 0.3, service: 1, "
       "switchover: 1.4}",
       "discipline: fifo", "uu"},
      // Other arrivals count by their long-run rate.
      {"{arrivals: {process: mmpp, rates: [0, 3], generator: [[-1, 1], [3, -3]]}, service: 1}, "
       "{arrival_rate: 0.1, batch: 3, service: 1}",
       "", "su"},
      {"{arrivals: {process: renewal, gap: 1.01}, service: 1, switchover: 5}", "", "s"},
      {"{arrivals: {process: renewal, gap: 1}, service: 1}", "", "?"},
      {"{arrival_rate: [1, 0, 1], batch: 2, service: 1}", "", "u"},
  }));
  CAPTURE(classes, rest);
  CHECK(verdicts("classes: [" + classes + "]\n" + rest) == expected);
}

}  // namespace switchq::test
