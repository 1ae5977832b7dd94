// The rows about busy periods and cycles, which two experiments can give.
#pragma once

#include <vector>

#include "estimate/batches.hpp"
#include "measure/period_slots.hpp"

namespace switchq::sim {

/// A row that is the average of one slot over the periods of one kind.
struct PeriodAverage {
  Quantity quantity;
  Slot sum = 0;
  Slot count = 0;
  Slot total_duration = 0;
};

/// The transform and distribution function of the system's busy period, which is also the last
/// level's, and the transforms of the classes from `first_class` on.
std::vector<PeriodAverage> period_averages(const PeriodSlots& slots, std::size_t first_class);

Estimate estimate_period_average(const Scenario& scenario, const Batches& batches,
                                 const PeriodAverage& average);

}  // namespace switchq::sim
