// Where a tally holds everything that has a long-run average.
#pragma once

#include <span>
#include <vector>

#include <switchq/simulate.hpp>

#include "measure/joint_recorder.hpp"
#include "measure/period_slots.hpp"
#include "measure/request.hpp"
#include "measure/volume_recorder.hpp"

namespace switchq::sim {

/// Which of the optional slots an engine must fill. All others it fills always, because the checks
/// in trust/ read them. `PeriodSlots` has the like flags for the periods of the classes.
struct Measures {
  bool time_serving = false;
  /// `customer_time_squares`, for systems that may seldom empty.
  bool number_squares = false;
  /// `time_with`.
  bool numbers = false;
  bool joint = false;
  bool volume_time = false;
  bool volume_law = false;
  /// `offered_volume` and `lost_volume`.
  bool volume_flows = false;
  /// More of `sojourn` than its count and sum. A run with a warm-up needs it whatever this says.
  bool sojourns = false;
  /// `wait` and `waited`.
  bool waits = false;
};

struct StationarySlots {
  StationarySlots(const Scenario& scenario, const Request& request);

  struct Flows {
    explicit Flows(Slots& slots);
    Slot arrived;
    Slot refused;
    /// By interruption.
    Slot lost;
    Slot pushed_out;
    Slot abandoned;
    /// The sum of those four.
    Slot unserved;
    Slot offered_volume;
    /// Of all the unserved.
    Slot lost_volume;
  };

  struct OfClass {
    OfClass(Slots& slots, const Scenario& scenario, const Request& request);
    Flows flows;
    Slot served;
    Slot time_switching;
    Slot time_serving;
    /// The integrals of the number present and of its square.
    Slot customer_time;
    Slot customer_time_squares;
    /// With 0, 1, ..., `numbers_up_to` present, and with more.
    Slot time_with;
    DurationSlots sojourn;
    /// Of all admitted customers, those with no wait too.
    DurationSlots wait;
    /// The customers whose service did not begin at once.
    Slot waited;
    /// Present at the end of the block.
    Slot present;
    /// The flows again, with those of the warm-up left in.
    Slot customer_counts;
  };

  /// Turns what an engine left in a tally into that of a block: takes off the tally at the end of
  /// the warm-up, if there was one, and fills the slots that follow from others.
  void derive(Tally& tally, const Tally& warm_up = {}) const;

  /// From the sum of tallies that `derive` has finished.
  [[nodiscard]] std::vector<CustomerCounts> counts(std::span<const double> totals) const;

  Slots slots;
  std::int64_t numbers_up_to;
  Slot elapsed;
  Slot time_idle;
  /// The sum of volume × sojourn.
  Slot volume_time;
  Flows flows;
  PeriodSlots periods;
  JointSlots joint;
  VolumeSlots volumes;
  Measures measures;
  std::vector<OfClass> classes;
  /// The histograms of sojourns and waits come last, from here on.
  Slot first_histogram = 0;
};

}  // namespace switchq::sim
