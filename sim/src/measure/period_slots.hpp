// Where a tally holds the busy periods, and the cycles and periods of each class.
#pragma once

#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "measure/duration_series.hpp"
#include "measure/request.hpp"

namespace switchq::sim {

struct PeriodSlots {
  PeriodSlots(Slots& slots, const Scenario& scenario, const Request& request);

  struct OfClass {
    DurationSlots service_cycle;
    DurationSlots switch_cycle;
    DurationSlots class_period;
    /// Unused for the last class, whose level is the system.
    DurationSlots level;
    /// Empty if switches to the class take no time, which makes it the class period.
    std::optional<DurationSlots> class_period_with_switch;
  };

  struct Kind {
    Observed period = Observed::busy_period;
    /// Empty for the system's busy period.
    std::optional<std::size_t> customer_class;
  };

  [[nodiscard]] const DurationSlots& of(const Kind& kind) const;

  /// Turns what a recorder left in the slots of the levels into their totals.
  void add_up_levels(Tally& tally) const;

  DurationSlots system;
  /// Empty unless one server serves under a preemptive rule, and some such period is asked for.
  std::vector<OfClass> classes;

  // Which periods of the classes are measured.
  bool levels = false;
  /// Service cycles, switch cycles and class periods.
  bool cycles = false;
  bool periods_with_switch = false;
};

/// With the points of those transforms and distribution functions that are asked for.
DurationSlots duration_slots(Slots& slots, const Scenario& scenario, const Request& request,
                             Observed observed);

}  // namespace switchq::sim
