// Histogram bins of nearly equal relative width, read off the bits of a double.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "simd/kernels.hpp"

namespace switchq::sim {

/// Bin 0 begins at zero and the last bin has no end.
class LogBins {
 public:
  /// Covers 2^-12 to 2^36 times `typical`, with 2^`resolution` bins to each doubling.
  LogBins(double typical, int resolution)
      : unit_(typical * off_round_numbers * 0x1p-12), shift_(52 - resolution) {}

  [[nodiscard]] std::size_t size() const { return std::size_t{doublings} << (52 - shift_); }

  /// For `Kernels::count_in_bins`.
  [[nodiscard]] BitBins as_bits() const { return {per_unit_, shift_, size()}; }

  [[nodiscard]] double lower_edge(std::size_t bin) const {
    if (bin == 0) return 0;
    return unit_ * std::bit_cast<double>(bits_of_one + (static_cast<std::int64_t>(bin) << shift_));
  }

  [[nodiscard]] double width(std::size_t bin) const {
    return lower_edge(bin + 1) - lower_edge(bin);
  }

 private:
  static constexpr int doublings = 48;
  static constexpr std::int64_t bits_of_one = std::bit_cast<std::int64_t>(1.0);
  /// Keeps deterministic times away from the edges, where rounding would split them in two.
  static constexpr double off_round_numbers = 1.0123456789;

  double unit_;
  double per_unit_ = 1 / unit_;
  int shift_;
};

}  // namespace switchq::sim
