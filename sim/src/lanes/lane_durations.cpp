#include "lanes/lane_durations.hpp"

#include <algorithm>
#include <utility>

#include "simd/kernels.hpp"

namespace switchq::sim {

LaneDurations::LaneDurations(std::vector<Series> series, const LogKernels& passes, Tally& tally)
    : series_(std::move(series)),
      passes_(&passes),
      tally_(&tally),
      // Empirical: enough that the fixed cost of summing a series is small.
      batch_size_(256 + 128 * series_.size()) {
  for (const Series& each : series_) bits_ |= each.bits;
  const std::size_t capacity = batch_size_ + round_size + lane_count;
  durations_ = std::make_unique_for_overwrite<double[]>(capacity);
  if (series_.size() > 1) {
    sets_ = std::make_unique_for_overwrite<Word[]>(capacity);
    of_series_ = std::make_unique_for_overwrite<double[]>(capacity);
  }
  end_ = {durations_.get(), sets_.get()};
}

void LaneDurations::add(const Word* sets, const double* later, const double* earlier,
                        std::size_t size) {
  end_ = passes_->append_durations(sets, bits_, later, earlier, size, end_);
  if (pending() >= batch_size_) flush();
}

void LaneDurations::add(const Word* sets, const double* later, std::size_t size) {
  end_.durations = passes_->append_where(sets, bits_, later, size, end_.durations);
  if (pending() >= batch_size_) flush();
}

void LaneDurations::flush() {
  if (sets_) {
    std::fill_n(end_.sets, lane_count, 0);
    for (const Series& series : series_) {
      enter(series, of_series_.get(),
            passes_->append_where(sets_.get(), series.bits, durations_.get(), pending(),
                                  of_series_.get()));
    }
  } else {
    enter(series_.front(), durations_.get(), end_.durations);
  }
  end_ = {durations_.get(), sets_.get()};
}

void LaneDurations::enter(const Series& series, double* durations, double* end) {
  const auto size = static_cast<std::size_t>(end - durations);
  std::fill_n(end, lane_count, 0);
  add_durations(*series.slots, {durations, size}, *tally_);
  if (!series.positive) return;
  (*tally_)[*series.positive] +=
      static_cast<double>(size) - kernels().count_at_most(durations, size, 0);
}

}  // namespace switchq::sim
