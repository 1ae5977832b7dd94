// How an estimate fares over many seeds.
#pragma once

#include <cmath>
#include <string>

#include "sim_testing.hpp"

namespace switchq {

struct Seeds {
  int reliable = 0;
  /// Of the reliable rows, those that miss the exact value at 99.9% and at 95%.
  int missing = 0;
  int missing_at_95 = 0;
  Scenario scenario;

  /// One more run, with all default metrics.
  [[nodiscard]] Simulation another() const { return simulate(scenario); }
};

inline Seeds over_seeds(const std::string& yaml, std::uint64_t arrivals, const Quantity& quantity,
                        double exact, std::uint64_t count = 20) {
  Scenario scenario = scenario_of(yaml, arrivals);
  Seeds seeds{.scenario = scenario};
  for (std::uint64_t seed = 1; seed <= count; ++seed) {
    scenario.run.seed = seed;
    const Estimate row =
        row_of(simulate(scenario, {.threads = 1, .metrics = {quantity.metric}}), quantity);
    if (!row.reliable) continue;
    const auto misses = [&](double confidence) {
      const Interval interval = interval_at(row, confidence);
      return exact < interval.low || exact > interval.high ? 1 : 0;
    };
    ++seeds.reliable;
    seeds.missing += misses(0.999);
    seeds.missing_at_95 += misses(0.95);
  }
  return seeds;
}

/// At the small budget each run is flagged or right. At the large one it is trusted and right.
inline void check_flagged_until(const std::string& yaml, const Quantity& quantity, double exact,
                                std::uint64_t small, std::uint64_t large) {
  CHECK(over_seeds(yaml, small, quantity, exact).missing == 0);
  check_estimate(simulate(scenario_of(yaml, large), {.metrics = {quantity.metric}}), quantity,
                 exact, 0.05);
}

}  // namespace switchq
