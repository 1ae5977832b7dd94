// The rows about busy periods and cycles, which two experiments can give.
#pragma once

#include <vector>

#include "estimate/batches.hpp"
#include "measure/period_slots.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

struct PeriodRow {
  Quantity quantity;
  PeriodSlots::Kind kind;
  /// The place of `quantity.at` among the points of the transform or distribution function.
  std::size_t point = 0;

  /// The sum over the periods whose average the row is. A variance is no such average.
  [[nodiscard]] Slot sum_in(const DurationSlots& periods) const;
};

/// All that are asked for and have a meaning in the system.
std::vector<PeriodRow> period_rows(const Request& request, const PeriodSlots& slots);

/// `periods` are those of `row.kind`.
Estimate estimate_period(const Scenario& scenario, const Load& load, const Batches& batches,
                         const DurationSlots& periods, const PeriodRow& row);

}  // namespace switchq::sim
