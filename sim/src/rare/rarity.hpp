// How rare each reading of an importance function is, as learnt from rounds of splitting.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace switchq::sim {

/// A weighted histogram of readings. It has 512 bins for each doubling, so whole numbers up to 512
/// have bins of their own.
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
  /// Makes a reading at least 1. Its odd fraction keeps the edges of the bins away from round
  /// readings, which rounding errors could otherwise move to either side.
  static constexpr double offset = 1.000618;
  static constexpr int dropped_bits = 52 - 9;
  static constexpr std::uint64_t first_bin = std::bit_cast<std::uint64_t>(1.0) >> dropped_bits;

  std::vector<double> weights_;
};

/// A reading has depth d if a share 2^-d of the arrivals leave the function that high or higher.
class Rarity {
 public:
  /// Adds a round that was split at the present thresholds, from depth `unsplit` + 1 to `deepest`.
  void learn(const ReadingCounts& counts, int unsplit, int deepest);

  /// The greatest depth that has a threshold.
  [[nodiscard]] int depth() const { return static_cast<int>(thresholds_.size()); }

  /// The least reading of this depth, which is at least 1; infinite beyond `depth()`.
  [[nodiscard]] double threshold(int depth) const;

  /// How many arrivals were seen at the highest readings known. If they are many, the function goes
  /// no higher, or only by a very rare step.
  [[nodiscard]] double visits_at_top() const { return visits_at_top_; }

 private:
  /// Arrivals in a bin and above it, over all rounds. A round counts by how many trials it had in
  /// the bin. The share above a bin is the product of the chances to pass each bin up to it, so a
  /// round that was lucky at a low level does not distort the higher ones.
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
