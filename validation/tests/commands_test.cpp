#include <switchq/commands.hpp>

#include "testing.hpp"

using namespace switchq;

namespace {

/// The second class is overloaded, but by too little for a short run to notice.
Scenario barely_overloaded() {
  return {.classes = {{.arrival_rate = {0.5}, .service = Exponential{1}},
                      {.arrival_rate = {0.5001}, .service = Exponential{1}}},
          .run = {.arrivals = 20'000}};
}

}  // namespace

TEST_CASE("the library's simulate command knows of instability, and gives only what was asked") {
  const CommandResult result =
      run_simulate(barely_overloaded(), {.metrics = {Metric::mean_number}});
  const auto& rows = std::get<CommandResult::Simulated>(result.content).simulation.rows;
  REQUIRE(rows.size() == 2);
  CHECK_THAT(rows[0].value.value_or(0), WithinAbs(1, 0.25));
  CHECK_FALSE(rows[1].value);
}

TEST_CASE("a command that gives no row reaches no conclusion, and warns") {
  const CommandResult result = run_simulate(barely_overloaded(), {.metrics = {Metric::traffic}});
  CHECK(result.status == Status::no_conclusion);
  REQUIRE(result.warnings.size() == 1);
  CHECK_THAT(result.warnings[0], ContainsSubstring("no row"));
  CHECK(run_solve(barely_overloaded(), {.metrics = {Metric::traffic}}).warnings.empty());
}

TEST_CASE("the result of check has a report too") {
  const auto file = ScenarioFile::parse("classes: [{arrival_rate: 0.5, service: Exp(1)}]");
  CHECK_THAT(html_report(run_check(file)), ContainsSubstring("transform applies"));
}
