// A service that starts again with the same time X: the `repeat` formulas, averaged over X.
#pragma once

#include "transform/levels/activity.hpp"

namespace switchq::analytic::transform {

/// `redrawn` is the transform, at `total_rate` = s + σ, of the rest of an attempt's time.
template <class T>
Cycle<T> kept_cycle(const Law& kept, const Lst<T>& redrawn, T total_rate, T clock);

/// Of G = (exp(σX) - 1) / σ, the mean work that X takes. Each may be infinite.
struct Growth {
  Real mean;
  Real square;
  /// The derivative of the mean by σ.
  Real drift;
};

Growth growth_of(const Law& kept, double rate);

}  // namespace switchq::analytic::transform
