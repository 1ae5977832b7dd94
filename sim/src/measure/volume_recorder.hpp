// The share of time in which the volume held is at most x, alone and with each number of customers.
#pragma once

#include <cstdint>
#include <vector>

#include <switchq/scenario.hpp>

#include "measure/request.hpp"
#include "measure/tally.hpp"

namespace switchq::sim {

struct VolumeSlots {
  VolumeSlots(Slots& slots, const Scenario& scenario, const Request& request);

  [[nodiscard]] Slot time_within(std::size_t point) const { return first + point; }
  [[nodiscard]] Slot time_within(std::size_t point, std::int64_t number) const {
    return first + points.size() * static_cast<std::size_t>(number + 1) + point;
  }

  /// Empty if the law of the volume is not asked for.
  std::vector<double> points;
  /// −1 if the joint law is not asked for.
  std::int64_t numbers_up_to;
  Slot first;
};

class VolumeRecorder {
 public:
  VolumeRecorder(const VolumeSlots& slots, Tally& tally);

  /// A customer of this volume has come (`step` 1) or gone (−1).
  [[gnu::cold]] void changed(std::int64_t step, double volume, double now);

  /// Brings the tally up to date.
  void flush(double now);

  [[gnu::cold]] void reset_clock(double old_time) {
    flush(old_time);
    since_ = 0;
  }

 private:
  /// Each point counts the volume held in whole units of its own, so that the total cannot drift.
  struct Point {
    double units_per_volume = 0;
    std::int64_t held = 0;
  };

  const VolumeSlots& slots_;
  Tally& tally_;
  std::vector<Point> points_;
  std::int64_t present_ = 0;
  double since_ = 0;
};

}  // namespace switchq::sim
