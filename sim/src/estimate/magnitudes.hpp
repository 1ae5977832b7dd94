// How often values of each order of magnitude are drawn, and what the rarest of them add.
#pragma once

#include <array>
#include <limits>

#include <switchq/distribution.hpp>

namespace switchq::sim {

/// The values that are more than twice as large as all that a run draws often, per unit time.
struct Leaps {
  double count = 0;
  double sum = 0;
  double squares = 0;
  /// Of all values, leaps or not.
  double whole_sum = 0;
  double whole_squares = 0;

  Leaps& operator+=(const Leaps& other);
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
    /// What a draw counts for in `Leaps`.
    double weight = 1;
  };
  void add(const Distribution& distribution, const Draws& draws);

  [[nodiscard]] Leaps leaps(double elapsed_time) const;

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
