#include "measure/duration_series.hpp"

#include "simd/kernels.hpp"

namespace switchq::sim {
namespace {

/// A duration is a difference of clock readings. One that equals t but for their rounding must
/// count as at most t, or a deterministic time would be split at random.
constexpr double rounding_allowance = 1 + 1e-9;

}  // namespace

DurationSlots::DurationSlots(Slots& slots, std::vector<double> lst_at, std::vector<double> cdf_at)
    : lst_points(std::move(lst_at)),
      cdf_points(std::move(cdf_at)),
      count(slots.take()),
      sum(slots.take()),
      squares(slots.take()),
      lst(slots.take(lst_points.size())),
      cdf(slots.take(cdf_points.size())),
      end(slots.size()),
      overlong(slots.take()) {}

void DurationSeries::attach(const DurationSlots& slots, Tally& tally, double sign) {
  slots_ = &slots;
  tally_ = tally.data();
  sign_ = sign;
}

void DurationSeries::add_weighted(double duration, double weight) {
  const std::array<double, lane_count> padded{duration};
  if (slots_ != nullptr) add_to_sums(padded.data(), 1, weight);
}

void DurationSeries::flush() {
  if (slots_ != nullptr && size_ > 0) {
    for (std::size_t i = size_; i % lane_count != 0; ++i) pending_[i] = 0;
    add_to_sums(pending_.data(), size_, 1);
  }
  size_ = 0;
}

void DurationSeries::add_to_sums(const double* durations, std::size_t size, double weight) {
  const Kernels& run = kernels();
  const DurationSlots& slots = *slots_;
  const double factor = sign_ * weight;
  const PowerSums sums = run.power_sums(durations, size);
  tally_[slots.count] += sign_ * static_cast<double>(size);
  tally_[slots.sum] += factor * sums.first;
  tally_[slots.squares] += factor * sums.second;
  for (std::size_t i = 0; i < slots.lst_points.size(); ++i) {
    tally_[slots.lst + i] += factor * run.discounted_sum(durations, size, slots.lst_points[i]);
  }
  for (std::size_t i = 0; i < slots.cdf_points.size(); ++i) {
    const double bound = slots.cdf_points[i] * rounding_allowance;
    tally_[slots.cdf + i] += factor * run.count_at_most(durations, size, bound);
  }
  if (slots.histogram) {
    const LogBins bins = slots.histogram->bins;
    double* const counts = tally_ + slots.histogram->first;
    for (std::size_t i = 0; i < size; ++i) counts[bins.bin_of(durations[i])] += factor;
  }
}

}  // namespace switchq::sim
