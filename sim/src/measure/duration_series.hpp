// Durations of one kind, such as a class's sojourns, summed up a batch at a time.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "measure/log_bins.hpp"
#include "measure/tally.hpp"

namespace switchq::sim {

/// What is summed over the durations, and where in the tally.
struct DurationSlots {
  DurationSlots(Slots& slots, std::vector<double> lst_at, std::vector<double> cdf_at);

  std::vector<double> lst_points;
  std::vector<double> cdf_points;
  /// The slots from `count` up to `end` are consecutive.
  Slot count;
  Slot sum;
  Slot squares;
  Slot lst;
  Slot cdf;
  Slot end;
  /// The durations that a block of fixed length had to leave unfinished, though they were long.
  Slot overlong;

  struct Histogram {
    LogBins bins;
    Slot first;
  };
  std::optional<Histogram> histogram;
};

class DurationSeries {
 public:
  /// Until attached, a series forgets what it is given, which is quicker than asking each time.
  DurationSeries() {}  // NOLINT(modernize-use-equals-default): that would clear `pending_`

  /// With `sign` −1 the durations are taken off the tally.
  void attach(const DurationSlots& slots, Tally& tally, double sign = 1);

  void add(double duration) {
    pending_[size_++] = duration;
    if (size_ == pending_.size()) [[unlikely]]
      flush();
  }

  /// Counts the duration once, but enters it `weight` times in every sum.
  void add_weighted(double duration, double weight);

  /// Brings the tally up to date.
  void flush();

 private:
  void add_to_sums(const double* durations, std::size_t size, double weight);

  std::uint32_t size_ = 0;
  const DurationSlots* slots_ = nullptr;
  double* tally_ = nullptr;
  double sign_ = 1;
  alignas(64) std::array<double, 256> pending_;
};

}  // namespace switchq::sim
