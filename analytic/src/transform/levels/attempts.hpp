// Attempts at an activity, as series in s around the rate of interruption σ. Third moments need
// their second derivatives, which no transform gives without cancellation, so these are integrated.
#pragma once

#include <array>
#include <span>

#include "distributions/law.hpp"
#include "transform/levels/expansion.hpp"

namespace switchq::analytic::transform {

/// Of a time X, at σ + s, up to s².
struct Attempt {
  /// b = E exp(-(σ + s) X).
  Expansion success{1};
  /// J = (1 - b) / (σ + s).
  Expansion length;
};

/// For the sum of independent terms, and σ > 0.
Attempt attempt_of(std::span<const Law> terms, double rate);

/// The means of x, x² and x³, where x = J / b is the work of all attempts, given a time that is
/// kept from one to the next. `kept` may be null.
std::array<Expansion, 3> repeated_work(const Attempt& redrawn, const Law* kept, double rate);

}  // namespace switchq::analytic::transform
