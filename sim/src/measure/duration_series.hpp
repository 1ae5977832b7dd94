// Durations of one kind, such as a class's sojourns, summed up a batch at a time.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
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

/// Counts each duration `sign` times, and enters it `sign` × `weight` times in every sum. Zeros
/// must follow the durations up to a multiple of `lane_count`.
void add_durations(const DurationSlots& slots, std::span<const double> durations, Tally& tally,
                   double sign = 1, double weight = 1);

/// Until it is attached, a series forgets what it is given.
class DurationSeries {
 public:
  /// With `sign` −1 the durations are taken off the tally.
  void attach(const DurationSlots& slots, Tally& tally, double sign = 1);

  void add(double duration) {
    *next_++ = duration;
    if (next_ == end_) [[unlikely]]
      flush();
  }

  /// Counts the duration once, but enters it `weight` times in every sum.
  void add_weighted(double duration, double weight);

  /// Brings the tally up to date.
  [[gnu::cold]] void flush();

 private:
  /// Kept apart, so that the cursors of a class's series share a line of the cache.
  struct Store {
    alignas(64) std::array<double, 256> pending;
    const DurationSlots* slots = nullptr;
    Tally* tally = nullptr;
    double sign = 1;
  };

  std::unique_ptr<Store> store_ = std::make_unique_for_overwrite<Store>();
  double* next_ = store_->pending.data();
  double* end_ = next_ + store_->pending.size();
};

}  // namespace switchq::sim
