// Shared by the tests of the vector engine.
#pragma once

#include <vector>

#include "measure/request.hpp"
#include "sim_testing.hpp"
#include "simd/instruction_set.hpp"

namespace switchq::sim {

inline std::vector<InstructionSet> instruction_sets_here() {
  std::vector<InstructionSet> all = {InstructionSet::portable, InstructionSet::avx2,
                                     InstructionSet::avx512};
  std::erase_if(all, [](InstructionSet each) { return !runs_here(each); });
  return all;
}

/// Asks for something of each kind that the lanes measure.
inline Request request_for_all(const Scenario& scenario) {
  using enum Metric;
  return Request(scenario, {busy_period_lst, busy_period_cdf, service_cycle_lst, service_cycle_cdf,
                            switch_cycle_lst, class_period_lst, serving_probability, number_pmf,
                            joint_pmf, mean_volume, mean_sojourn, sojourn_cdf, sojourn_quantile,
                            wait_cdf, wait_quantile, volume_loss_probability});
}

}  // namespace switchq::sim
