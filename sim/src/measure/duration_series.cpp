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
  store_->slots = &slots;
  store_->tally = tally.data();
  store_->sign = sign;
}

void DurationSeries::add_weighted(double duration, double weight) {
  const std::array<double, lane_count> padded{duration};
  store_->add_to_sums(padded.data(), 1, weight);
}

void DurationSeries::flush() {
  auto& pending = store_->pending;
  const auto size = static_cast<std::size_t>(next_ - pending.data());
  for (std::size_t i = size; i % lane_count != 0; ++i) pending[i] = 0;
  store_->add_to_sums(pending.data(), size, 1);
  next_ = pending.data();
}

// Marked hot, or the compiler would take it to be as cold as its caller.
[[gnu::hot]] void DurationSeries::Store::add_to_sums(const double* durations, std::size_t size,
                                                     double weight) const {
  if (slots == nullptr || size == 0) return;
  const Kernels& run = kernels();
  const double factor = sign * weight;
  const PowerSums sums = run.power_sums(durations, size);
  tally[slots->count] += sign * static_cast<double>(size);
  tally[slots->sum] += factor * sums.first;
  tally[slots->squares] += factor * sums.second;
  for (std::size_t i = 0; i < slots->lst_points.size(); ++i) {
    tally[slots->lst + i] += factor * run.discounted_sum(durations, size, slots->lst_points[i]);
  }
  for (std::size_t i = 0; i < slots->cdf_points.size(); ++i) {
    const double bound = slots->cdf_points[i] * rounding_allowance;
    tally[slots->cdf + i] += factor * run.count_at_most(durations, size, bound);
  }
  if (slots->histogram) {
    const LogBins bins = slots->histogram->bins;
    double* const counts = tally + slots->histogram->first;
    for (std::size_t i = 0; i < size; ++i) counts[bins.bin_of(durations[i])] += factor;
  }
}

}  // namespace switchq::sim
