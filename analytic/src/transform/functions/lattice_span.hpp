// The lattice span of a system: the finest period with which its distribution functions can ripple.
//
// Sums of constant or nearly constant times pile up around a lattice. An inversion that is too
// coarse for the lattice sees a smooth function, and nothing in its terms shows the error.
#pragma once

#include <vector>

#include "transform/levels/level.hpp"

namespace switchq::analytic::transform {

/// Two times that differ by this share or less are the same time, rounded differently.
inline constexpr double time_rounding = 1e-12;

class LatticeSpan {
 public:
  /// Adds the times of one more class.
  void add(const Level& level);

  /// The period of the finest ripple that is left at time t; infinite if there is none.
  [[nodiscard]] double at(double time) const;

  /// If all times are constant or discrete, every jump lies on a multiple of this, and only a
  /// time between arrivals, of `rate`, can be continuous. Otherwise it is infinite.
  [[nodiscard]] double exact() const { return is_discrete_ ? lattice_ : infinity; }
  [[nodiscard]] double rate() const { return rate_; }

  /// The largest atom of the samples that are so large and so evenly spread that `at` takes them
  /// for densities. Their steps are a noise on top of the ripple.
  [[nodiscard]] double largest_sample_atom() const { return largest_sample_atom_; }

 private:
  /// A time that is added up again and again. Its ripple fades as the variances add up.
  struct Pulse {
    double mean;
    double variance;
  };

  void add_parts(const Law& law);
  void add_value(double value);

  /// The greatest common divisor of the values that have a probability of their own.
  double lattice_ = infinity;
  bool is_discrete_ = true;
  double rate_ = 0;
  std::vector<Pulse> pulses_;
  /// The narrow parts of mixtures, each with the longest mean in its mixture.
  std::vector<Pulse> peaks_;
  double largest_sample_atom_ = 0;
};

}  // namespace switchq::analytic::transform
