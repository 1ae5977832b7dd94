// Which totals of a stationary run make which row.
#pragma once

#include <vector>

#include "estimate/batches.hpp"
#include "estimate/quantiles.hpp"
#include "measure/stationary_slots.hpp"

namespace switchq::sim {

struct StationaryData {
  const Scenario& scenario;
  const StationarySlots& slots;
  const Batches& batches;
  /// For each class; empty if no quantile is asked for.
  const std::vector<QuantileEstimator>& quantiles;
  /// The number of independent stretches in the run.
  double trials = 0;
  bool regenerative = true;
};

std::vector<Estimate> stationary_rows(const StationaryData& data);

}  // namespace switchq::sim
