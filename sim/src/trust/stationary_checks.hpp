// Applies to the rows of a stationary run each check that supports the scenario.
#pragma once

#include <optional>
#include <vector>

#include "estimate/batches.hpp"
#include "measure/stationary_slots.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

struct StationaryRun {
  const Scenario& scenario;
  const Load& load;
  const StationarySlots& slots;
  const Batches& batches;
  /// In arrivals; empty for a regenerative run.
  std::optional<double> warm_up;
};

void check_stationary_rows(const StationaryRun& run, std::vector<Estimate>& rows);

/// The first class whose long sojourns show that the warm-up was too short. The pilot run may have
/// been too short to see such customers.
std::optional<std::size_t> class_outlasting_warm_up(const StationaryRun& run);

}  // namespace switchq::sim
