// Where a tally holds everything that has a long-run average.
#pragma once

#include <vector>

#include "measure/joint_recorder.hpp"
#include "measure/period_slots.hpp"

namespace switchq::sim {

struct StationarySlots {
  explicit StationarySlots(const Scenario& scenario);

  struct Flows {
    explicit Flows(Slots& slots);
    Slot arrived;
    Slot refused;
    Slot lost;
    Slot refused_or_lost;
  };

  struct OfClass {
    OfClass(Slots& slots, const Scenario& scenario);
    Flows flows;
    Slot served;
    Slot time_switching;
    Slot time_serving;
    /// The integral of the number present.
    Slot customer_time;
    /// With 0, 1, ..., `numbers_up_to` present, and with more.
    Slot time_with;
    DurationSlots sojourn;

    /// The five numbers of `CustomerCounts`, in its order.
    Slot customer_counts;
  };

  /// Fills the slots that follow from others, in a tally of a recorder or a difference of two.
  void derive(Tally& tally) const;

  Slots slots;
  std::int64_t numbers_up_to;
  Slot elapsed;
  Slot time_idle;
  /// The sum of volume × sojourn.
  Slot volume_time;
  Flows flows;
  PeriodSlots periods;
  JointSlots joint;
  std::vector<OfClass> classes;
  /// The sojourn histograms come last, from here on.
  Slot first_histogram = 0;
};

}  // namespace switchq::sim
