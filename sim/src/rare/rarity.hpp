// How rare each reading of a gauge is, as learnt from rounds of splitting.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace switchq::sim {

/// Weights of readings, in 512 bins for each doubling.
class ReadingCounts {
 public:
  static std::size_t bin_of(double reading) {
    const double shifted = std::clamp(reading + offset, 1.0, 0x1p64);
    return (std::bit_cast<std::uint64_t>(shifted) >> dropped_bits) - first_bin;
  }

  static double lower_edge(std::size_t bin) {
    return std::bit_cast<double>((first_bin + bin) << dropped_bits) - offset;
  }

  void add(std::size_t bin, double weight) {
    if (bin >= weights_.size()) weights_.resize(bin + 1);
    weights_[bin] += weight;
  }

  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

 private:
  /// Keeps round readings, which rounding errors may have moved, away from the edges.
  static constexpr double offset = 1.000618;
  static constexpr int dropped_bits = 52 - 9;
  static constexpr std::uint64_t first_bin = std::bit_cast<std::uint64_t>(1.0) >> dropped_bits;

  std::vector<double> weights_;
};

/// A reading has depth d if a share 2^-d of the arrivals leave the gauge at least that high.
class Rarity {
 public:
  /// Adds a round that was split at the present thresholds, from depth `unsplit` + 1 to `deepest`.
  void learn(const ReadingCounts& counts, int unsplit, int deepest);

  /// The greatest depth that has a threshold.
  [[nodiscard]] int depth() const { return static_cast<int>(thresholds_.size()); }

  /// The least reading of this depth, which is at least 1; infinite beyond `depth()`.
  [[nodiscard]] double threshold(int depth) const;

  /// How many arrivals were seen at the highest readings known. If they are many, the gauge goes no
  /// higher, or only by a very rare step.
  [[nodiscard]] double visits_at_top() const { return visits_at_top_; }

 private:
  /// Arrivals in a bin and above it, each round weighted by how densely it sampled the bin. Their
  /// ratio is pooled rather than the shares themselves, which carry the luck of all lower levels.
  struct Visits {
    double within = 0;
    double above = 0;
  };

  void set_thresholds();

  std::vector<Visits> visits_;
  std::vector<double> thresholds_;
  double visits_at_top_ = 0;
};

}  // namespace switchq::sim
