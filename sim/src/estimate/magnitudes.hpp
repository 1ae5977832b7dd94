// How often values of each order of magnitude are drawn, and what the rarest of them add.
#pragma once

#include <array>
#include <limits>

#include <switchq/distribution.hpp>

namespace switchq::sim {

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
    /// What a draw counts for in `Leaps`.
    double weight = 1;
  };
  void add(const Distribution& distribution, const Draws& draws);

  /// `other` has the same unit.
  Magnitudes& operator+=(const Magnitudes& other);

  /// The values that are more than twice as large as all that a run draws often.
  struct Leaps {
    double rate = 0;
    /// What they add to Σ value^power per unit time, and their share of that sum.
    double amount = 0;
    double share = 0;
  };
  [[nodiscard]] Leaps leaps(int power, double elapsed_time) const;

 private:
  /// Each spans a doubling.
  struct Bin {
    double rate = 0;
    double weighted_rate = 0;
  };
  static constexpr int bin_count = 160;

  [[nodiscard]] double lower_edge(int bin) const;

  double unit_;
  std::array<Bin, bin_count> bins_{};
};

}  // namespace switchq::sim
