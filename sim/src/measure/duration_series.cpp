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

// Marked hot, or the compiler would take it to be as cold as its caller.
[[gnu::hot]] void add_durations(const DurationSlots& slots, std::span<const double> durations,
                                Tally& tally, double sign, double weight) {
  if (durations.empty()) return;
  const Kernels& run = kernels();
  const double* const values = durations.data();
  const std::size_t size = durations.size();
  const double factor = sign * weight;
  const PowerSums sums = run.power_sums(values, size);
  tally[slots.count] += sign * static_cast<double>(size);
  tally[slots.sum] += factor * sums.first;
  tally[slots.squares] += factor * sums.second;
  if (!slots.lst_points.empty()) {
    run.add_discounted_sums(values, size, slots.lst_points.data(), slots.lst_points.size(), factor,
                            &tally[slots.lst]);
  }
  for (std::size_t i = 0; i < slots.cdf_points.size(); ++i) {
    const double bound = slots.cdf_points[i] * rounding_allowance;
    tally[slots.cdf + i] += factor * run.count_at_most(values, size, bound);
  }
  if (slots.histogram) {
    run.count_in_bins(values, size, slots.histogram->bins.as_bits(), factor,
                      &tally[slots.histogram->first]);
  }
}

void DurationSeries::attach(const DurationSlots& slots, Tally& tally, double sign) {
  store_->slots = &slots;
  store_->tally = &tally;
  store_->sign = sign;
}

void DurationSeries::add_weighted(double duration, double weight) {
  if (store_->slots == nullptr) return;
  const std::array<double, lane_count> padded{duration};
  add_durations(*store_->slots, {padded.data(), 1}, *store_->tally, store_->sign, weight);
}

void DurationSeries::flush() {
  auto& pending = store_->pending;
  const auto size = static_cast<std::size_t>(next_ - pending.data());
  next_ = pending.data();
  if (store_->slots == nullptr) return;
  for (std::size_t i = size; i % lane_count != 0; ++i) pending[i] = 0;
  add_durations(*store_->slots, {pending.data(), size}, *store_->tally, store_->sign);
}

}  // namespace switchq::sim
