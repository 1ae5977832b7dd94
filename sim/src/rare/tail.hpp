// The upper tail of a distribution: how much lies beyond a point, and draws from there.
#pragma once

#include <functional>

#include <switchq/distribution.hpp>

#include "engine/variates.hpp"

namespace switchq::sim {

class Tail {
 public:
  struct Formulas {
    /// P(X > x) for x ≥ 0.
    std::function<double(double)> survival;
    /// The least x whose survival is at most the argument, which lies strictly between 0 and 1.
    std::function<double(double)> inverse;
    /// Of `survival`, in about the time of one event.
    double cost = 1;
    bool memoryless = false;
  };

  /// `source` draws from `distribution`.
  Tail(const Distribution& distribution, Source source);

  /// P(X > x), to nearly full relative precision however small it is.
  [[nodiscard]] double survival(double x) const { return x < 0 ? 1 : formulas_.survival(x); }
  [[nodiscard]] double cost() const { return formulas_.cost; }

  /// Draws X given `above` < X ≤ `at_most`.
  double draw_between(double above, double at_most, Variates& variates) const;

 private:
  Formulas formulas_;
  Source source_;
};

}  // namespace switchq::sim
