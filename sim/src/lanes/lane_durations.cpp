#include "lanes/lane_durations.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "simd/kernels.hpp"

namespace switchq::sim {
namespace {

/// Empirical: enough that the fixed cost of summing a list is small.
constexpr std::size_t full_list = 768;
constexpr std::size_t list_capacity = full_list + round_size + lane_count;

int number_of(Word bit) { return std::countr_zero(static_cast<std::uint64_t>(bit)); }

}  // namespace

LaneDurations::LaneDurations(std::vector<Series> series, const LogKernels& passes, Tally& tally)
    : series_(std::move(series)),
      passes_(&passes),
      tally_(&tally),
      lists_(std::make_unique_for_overwrite<double[]>(series_.size() * list_capacity)) {
  Word rest = 0;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    ends_[number_of(series_[i].bit)] = list_of(i);
    rest |= series_[i].bit;
  }
  for (; rest != 0; rest ^= groups_.back()) {
    groups_.push_back(rest & ((Word{1} << sorted_at_once) - 1) << number_of(rest));
  }
}

double* LaneDurations::list_of(std::size_t series) const { return &lists_[series * list_capacity]; }

std::size_t LaneDurations::pending(std::size_t series) const {
  return ends_[number_of(series_[series].bit)] - list_of(series);
}

void LaneDurations::add(const Word* sets, const double* later, const double* earlier,
                        std::size_t size) {
  for (const Word bits : groups_) {
    if (std::has_single_bit(static_cast<std::uint64_t>(bits))) {
      double*& end = ends_[number_of(bits)];
      end = passes_->append_durations(sets, bits, later, earlier, size, end);
    } else {
      passes_->sort_durations(sets, bits, later, earlier, size, ends_.data());
    }
  }
  for (std::size_t i = 0; i < series_.size(); ++i) {
    if (pending(i) >= full_list) flush(i);
  }
}

void LaneDurations::flush() {
  for (std::size_t i = 0; i < series_.size(); ++i) flush(i);
}

void LaneDurations::flush(std::size_t series) {
  const auto& [bit, slots, positive, sign] = series_[series];
  const std::span durations(list_of(series), pending(series));
  std::fill_n(std::exchange(ends_[number_of(bit)], durations.data()), lane_count, 0);
  add_durations(*slots, durations, *tally_, sign);
  if (!positive) return;
  (*tally_)[*positive] += static_cast<double>(durations.size()) -
                          kernels().count_at_most(durations.data(), durations.size(), 0);
}

}  // namespace switchq::sim
