// How often values of each order of magnitude are drawn, and what the rarest of them add.
#pragma once

#include <array>
#include <functional>
#include <limits>

#include <switchq/distribution.hpp>

namespace switchq::sim {

/// Sums, per unit time, over the rare large values: those more than twice as large as all that a
/// run draws often.
struct RareValues {
  double count = 0;
  double sum = 0;
  double squares = 0;
  double cubes = 0;
  /// Of all values, rare or not.
  double whole_sum = 0;
  double whole_squares = 0;

  RareValues& operator+=(const RareValues& other);

  [[nodiscard]] double share_of_sum() const { return sum > 0 ? sum / whole_sum : 0; }
  [[nodiscard]] double share_of_squares() const {
    return squares > 0 ? squares / whole_squares : 0;
  }
};

class Magnitudes {
 public:
  /// `unit` is any value of about the usual size.
  explicit Magnitudes(double unit);

  struct Draws {
    double rate = 0;
    /// The values are those of the distribution times this.
    double factor = 1;
    /// Larger values have no effect.
    double largest = std::numeric_limits<double>::infinity();
    /// The rate of the interruptions that cut a value short for good.
    double cut_rate = 0;
    /// What a draw counts for in `RareValues`.
    double weight = 1;
  };
  void add(const Distribution& distribution, const Draws& draws);

  /// For a run of this length.
  [[nodiscard]] RareValues rare_in(double elapsed_time) const;
  /// `RareValues::sum`, with each value weighted by a rising function of it.
  [[nodiscard]] double rare_sum_in(double elapsed_time,
                                   const std::function<double(double)>& weight) const;

 private:
  /// Each spans a doubling.
  struct Bin {
    double rate = 0;
    double weighted_rate = 0;
  };
  /// From 1e-24 to 1e24 times the unit.
  static constexpr int bin_count = 160;

  [[nodiscard]] double lower_edge(int bin) const;
  [[nodiscard]] double middle(int bin) const { return (lower_edge(bin) + lower_edge(bin + 1)) / 2; }
  [[nodiscard]] int first_rare_bin(double elapsed_time) const;

  double unit_;
  std::array<Bin, bin_count> bins_{};
};

}  // namespace switchq::sim
