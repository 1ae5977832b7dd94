// The intervals and warnings of everyday systems on which no constant was tuned. If one ever is,
// move that system to systems.hpp and put a new one here.
#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "scores.hpp"
#include "studies.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

constexpr const char* held_out_systems[] = {
    R"({name: Erlang service at load 0.9, classes: [{arrival_rate: 0.9, service: 'Er(3, 3)'}]})",
    R"({name: Weibull service, classes: [{arrival_rate: 0.5, service: {dist: weibull, shape: 0.7, scale: 1}}]})",
    R"({name: three classes without preemption, preemption: {service: none}, classes: [
        {arrival_rate: 0.5, service: 0.4},
        {arrival_rate: 0.2, service: {dist: uniform, min: 0.5, max: 2.5}},
        {arrival_rate: 0.1, service: {dist: lognormal, mean: 3, sd: 3}}]})",
    R"({name: repeats with switchovers, preemption: {switchover: repeat, service: repeat}, classes: [
        {arrival_rate: 0.2, service: Exp(1), switchover: 0.2},
        {arrival_rate: 0.45, service: {dist: uniform, min: 0.5, max: 1.5}, switchover: 0.3}]})",
    R"({name: buffer at load 1.05, capacity: 25, classes: [{arrival_rate: 1.05,
        service: {dist: hyperexponential, probabilities: [0.8, 0.2], rates: [2, 0.33333333]}}]})",
    R"({name: shared processor, discipline: processor_sharing, capacity: 30,
        classes: [{arrival_rate: 0.8, service: {dist: gamma, shape: 0.5, rate: 0.5}}]})",
    R"({name: 8 agents and impatient callers, servers: 8, capacity: 60,
        classes: [{arrival_rate: 7.5, service: Exp(1), patience: Exp(0.5)}]})",
    R"({name: on-off source, capacity: 40, classes: [{service: 'Er(2, 2)',
        arrivals: {process: mmpp, rates: [0, 1.5], generator: [[-0.04, 0.04], [0.06, -0.06]]}}]})",
};

/// The quantile of the normal law for 95%.
constexpr double normal_reach = 1.96;

std::vector<Scenario> held_out(const Size& size, double arrivals) {
  std::vector<Scenario> scenarios;
  for (const char* yaml : held_out_systems) {
    Scenario scenario = with_budget(yaml, arrivals);
    if (size.includes(scenario.name)) scenarios.push_back(std::move(scenario));
  }
  if (size.quick && scenarios.size() > 1) scenarios.resize(1);
  return scenarios;
}

struct Rung {
  std::string name;
  double arrivals = 0;
  std::size_t trials = 0;
  Scores scores;
};

/// Each system from a budget that is too small to one that is enough. Two studies share the runs.
const std::vector<Rung>& ladder(const Size& size) {
  static const std::vector<Rung> rungs = [&] {
    std::vector<Rung> all;
    const std::size_t trials = size.trials(4000, 60);
    for (const double arrivals : {5e3, 3e4, 1e5}) {
      for (const Scenario& scenario : held_out(size, arrivals)) {
        all.push_back({scenario.name, arrivals, trials, score(scenario, trials)});
      }
    }
    std::ranges::stable_sort(all, {}, &Rung::name);
    return all;
  }();
  return rungs;
}

Score total_of(const Scores& scores) {
  Score total;
  for (const auto& [quantity, found] : scores) total += found;
  return total;
}

}  // namespace

bool unflagged_coverage(const Size& size) {
  fmt::print(
      "Coverage of unflagged rows\n\n| System | Arrivals | Unflagged | They cover | Worst metric "
      "|\n|---|---|---|---|---|\n");
  bool passed = !ladder(size).empty();
  for (const Rung& rung : ladder(size)) {
    std::pair<double, Metric> worst{1, {}};
    bool met = true;
    for (const auto& [metric, found] : by_metric(rung.scores)) {
      const double share = found.unflagged() / found.rows;
      if (share < 0.1) continue;
      const double covered = found.unflagged_covering / found.unflagged();
      worst = std::min(worst, {covered, metric});
      const double runs = std::ceil(share * static_cast<double>(rung.trials));
      met &= covered >= 0.95 - allowance(static_cast<std::size_t>(runs));
    }
    const Score total = total_of(rung.scores);
    fmt::print("| {0} | {1:.0e} | {2:.0f}% | {3:.1f}% | {4}{5:.1f}%{4} (`{6}`) |\n", rung.name,
               rung.arrivals, 100 * total.unflagged() / total.rows,
               100 * total.unflagged_covering / total.unflagged(), met ? "" : "**",
               100 * worst.first, to_string(worst.second));
    passed &= met;
  }
  return passed;
}

bool interval_widths(const Size& size) {
  constexpr double widest = 1.5;
  fmt::print(
      "Half-width over 1.96 times the spread over seeds\n\n| System | Arrivals | Median row | "
      "Widest row |\n|---|---|---|---|\n");
  bool passed = !ladder(size).empty();
  for (const Rung& rung : ladder(size)) {
    std::vector<std::pair<double, Metric>> ratios;
    for (const auto& [quantity, found] : rung.scores) {
      if (found.plain < found.rows / 2 || found.squared_errors == 0) continue;
      const double called_for = normal_reach * std::sqrt(found.squared_errors / found.valued);
      ratios.emplace_back(found.plain_half_widths / found.plain / called_for, quantity.metric);
    }
    if (ratios.empty()) continue;
    std::ranges::sort(ratios);
    // The spread of n seeds is itself uncertain by 1/√(2n).
    const double chance = size.quick ? 3 / std::sqrt(2 * static_cast<double>(rung.trials)) : 0;
    const bool met = ratios.back().first <= widest * (1 + chance);
    fmt::print("| {0} | {1:.0e} | {2:.2f} | {3}{4:.2f}{3} (`{5}`) |\n", rung.name, rung.arrivals,
               ratios[ratios.size() / 2].first, met ? "" : "**", ratios.back().first,
               to_string(ratios.back().second));
    passed &= met;
  }
  return passed;
}

bool needless_warnings(const Size& size) {
  constexpr double most_needless = 0.02;
  const std::size_t trials = size.trials(5, 1);
  fmt::print(
      "Warnings at the default budget, {} seeds\n\n| System | Rows | With a warning | Of those, "
      "covering |\n|---|---|---|---|\n",
      trials);
  Score all;
  for (const Scenario& scenario : held_out(size, scenarios::default_arrivals)) {
    const Score total = total_of(score(scenario, trials));
    fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} |\n", scenario.name, total.valued, total.flagged,
               total.flagged_covering);
    all += total;
  }
  fmt::print("\nNeedless warnings: {:.1f}% of all rows\n", 100 * all.flagged_covering / all.valued);
  return all.flagged_covering < most_needless * all.valued;
}

}  // namespace switchq::calibrate
