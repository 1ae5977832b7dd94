// Shared by the tests of splitting.
#pragma once

#include "sim_testing.hpp"

namespace switchq {

/// Estimates every loss by splitting, and measures nothing else.
inline Simulation split_run(const std::string& yaml, std::uint64_t arrivals = 1'000'000) {
  Scenario scenario = scenario_of(yaml, arrivals);
  scenario.run.estimator = Estimator::rare_event;
  return simulate(scenario,
                  {.metrics = {Metric::blocking_probability, Metric::push_out_probability,
                               Metric::loss_probability, Metric::volume_loss_probability}});
}

inline void check_blocking(const Simulation& run, std::size_t k, double exact) {
  CHECK(run.estimator.ends_with("+rare_event"));
  check_estimate(run, {Metric::blocking_probability, k}, exact, 0.1);
}

}  // namespace switchq
