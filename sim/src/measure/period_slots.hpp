// Where a tally holds the busy periods, and the cycles and periods of each class.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

#include "measure/duration_series.hpp"

namespace switchq::sim {

struct PeriodSlots {
  PeriodSlots(Slots& slots, const Scenario& scenario);

  struct OfClass {
    DurationSlots service_cycle;
    DurationSlots switch_cycle;
    DurationSlots class_period;
    /// Unused for the last class, whose level is the system.
    DurationSlots level;
  };

  /// One kind of period, named by any metric about it.
  struct Kind {
    Metric metric = Metric::busy_period_lst;
    std::size_t customer_class = 0;
  };

  [[nodiscard]] const DurationSlots& of(const Kind& kind) const;

  /// Turns what a recorder left in the slots of the levels into their totals.
  void add_up_levels(Tally& tally) const;

  DurationSlots system;
  /// Empty unless one server serves under a preemptive rule.
  std::vector<OfClass> classes;
};

}  // namespace switchq::sim
