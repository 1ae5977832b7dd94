#include <algorithm>
#include <cmath>
#include <memory>
#include <random>

#include <switchq/fit.hpp>
#include <switchq/scenario_file.hpp>
#include <switchq/solve.hpp>

#include "fit/hidden_markov.hpp"
#include "testing.hpp"

using namespace switchq;

namespace {

/// Poisson arrivals at `calm` and `burst` in turn, for exponential spells of mean 100 and 25.
std::vector<double> on_and_off(double calm, double burst, double span, unsigned seed) {
  std::mt19937_64 random(seed);
  std::mt19937_64 spells(1);
  std::exponential_distribution<double> unit;
  std::vector<double> times;
  bool is_burst = false;
  for (double start = 0; start < span; is_burst = !is_burst) {
    const double end = start + (is_burst ? 25 : 100) * unit(spells);
    const double rate = is_burst ? burst : calm;
    for (double time = start; (time += unit(random) / rate) < end;) times.push_back(time);
    start = end;
  }
  return times;
}

CustomerClass logged(std::vector<double> times, Distribution service) {
  const auto log = std::make_shared<LoggedArrivals>(LoggedArrivals{.times = std::move(times)});
  return {.service = std::move(service), .arrivals = Replay{log}};
}

double last_mean_sojourn(const Scenario& scenario) {
  return solve(scenario, {.metrics = {Metric::mean_sojourn}}).rows.back().value.value_or(0);
}

}  // namespace

TEST_CASE("the hidden chain recovers the rates and spells of a two-phase process") {
  std::vector<double> counts(40'000);
  for (const double time : on_and_off(0.2, 1.6, 1e5, 2)) {
    if (time < 8e4) ++counts[static_cast<std::size_t>(time / 2)];
  }
  const auto chain = fitting::fit_hidden_chain({counts}, 2);
  CHECK_THAT(chain.means[0][0] / 2, WithinRel(0.2, 0.05));
  CHECK_THAT(chain.means[1][0] / 2, WithinRel(1.6, 0.05));
  CHECK_THAT(2 / chain.moves[0][1], WithinRel(100.0, 0.15));
  CHECK_THAT(2 / chain.moves[1][0], WithinRel(25.0, 0.15));
}

TEST_CASE("classes that burst together get one process, whose queue is that of the true one") {
  const Scenario replay{.classes = {logged(on_and_off(0.1, 0.8, 1e5, 2), Exponential{1}),
                                    logged(on_and_off(0.1, 0.8, 1e5, 3), Exponential{1})},
                        .capacity = 40};
  const Fit found = fit(replay);
  CHECK_FALSE(found.is_poor);
  CHECK(found.fitted.scenario.marked_arrivals);

  const Scenario truth = ScenarioFile::parse(R"(
classes: [{name: a, service: Exp(1)}, {name: b, service: Exp(1)}]
capacity: 40
marked_arrivals:
  d0: [[-0.21, 0.01], [0.04, -1.64]]
  d1: {a: [[0.1, 0], [0, 0.8]], b: [[0.1, 0], [0, 0.8]]})")
                             .scenario();
  const Scenario printed = ScenarioFile::parse(render(found, Format::text)).scenario();
  CHECK(to_json(printed) == to_json(found.fitted.scenario));
  CHECK_THAT(last_mean_sojourn(printed), WithinRel(last_mean_sojourn(truth), 0.2));
  CHECK(last_mean_sojourn(found.poisson.scenario) < last_mean_sojourn(truth) / 4);
}

TEST_CASE("a log that is calmer than Poisson gets regular gaps, and keeps its mean service time") {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> unit;
  LoggedArrivals log;
  double work = 0;
  for (int i = 0; i < 25'001; ++i) {
    log.times.push_back(i + 0.1 * unit(random));
    work += log.services.emplace_back(-0.8 * std::log1p(-unit(random)));
  }
  const Fit found = fit({.classes = {{.arrivals = Replay{std::make_shared<LoggedArrivals>(log)}}}});
  const CustomerClass& fitted = found.fitted.scenario.classes[0];
  CHECK(std::holds_alternative<Renewal>(fitted.arrivals));
  CHECK_THAT(mean(fitted.service), WithinRel(work / 25'001, 1e-12));
  // D/M/1 at load 0.8: the root of x = exp(-1.25 (1 - x)) is 0.6286, and the sojourn 0.8 / (1 - x).
  CHECK_THAT(found.fitted.rows.front().value.value_or(0), WithinRel(2.154, 0.1));
  CHECK(html_report(found).find("Gaps between arrivals") != std::string::npos);
}

TEST_CASE("an overloaded log has no stationary model, and the fit says that it is poor") {
  const Fit found = fit({.classes = {logged(on_and_off(2, 2, 500, 2), Deterministic{1})}});
  CHECK(found.is_poor);
  CHECK(render(found, Format::text).starts_with("# POOR FIT"));
}

TEST_CASE("a fit needs a log of some length") {
  CHECK_THROWS_AS(fit({.classes = {{.arrival_rate = {1}, .service = Exponential{2}}}}), InputError);
  CHECK_THROWS_AS(fit({.classes = {logged({1, 2, 3}, Exponential{2})}}), InputError);
}
