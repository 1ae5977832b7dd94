// Functions of time from their Laplace–Stieltjes transforms.
//
// The trapezoidal rule turns the Bromwich integral into a Fourier series, as in J. Abate and
// W. Whitt, "Numerical inversion of Laplace transforms of probability distributions", ORSA Journal
// on Computing 7 (1995), 36–43. Their algorithm sums it by Euler's method for one time. We sum it
// through a smooth filter, so that the series for one horizon serves a range of times and several
// functions at once. docs/transforms.md ("Inversion") derives the error estimates.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "distributions/work.hpp"
#include "transform/functions/lattice_span.hpp"

namespace switchq::analytic::transform {

class Inversion {
 public:
  /// s times the Laplace transform of each function.
  using Transforms = std::function<std::vector<Uncertain<Complex>>(Complex s)>;

  /// `most_terms` is where a function with jumps or kinks is given up on.
  Inversion(Transforms transforms, double time_unit, std::size_t most_terms, Work& work);

  /// A step of a distribution function. It is taken out of the series and added back exactly.
  struct Jump {
    double time = 0;
    Real size;
  };
  void set_jump(std::size_t function, const Jump& jump) { jumps_[function] = jump; }

  enum class Side { before, at };

  /// P(X < t) or P(X ≤ t), for t > 0. At a jump that cannot be told from its neighbours the value
  /// is the midpoint, and the error covers both sides.
  Real distribution(std::size_t function, double time, const LatticeSpan& span,
                    Side side = Side::at);

  /// A function of the state at t > 0 after an empty start. It can ripple as long as the first
  /// `busy_period` lasts, but that begins at a random time, which blurs it.
  Real transient(std::size_t function, std::size_t busy_period, double time,
                 const LatticeSpan& span);

  /// The least t > 0 at which a proper distribution function reaches `level`; not finite if it is
  /// not found.
  Real quantile(std::size_t function, double level, double guess, const LatticeSpan& span);

 private:
  struct Sum;

  Real without_known_jump(std::size_t function, double time, const LatticeSpan& span, Side side);
  Sum sum(std::size_t function, double time, std::size_t terms);
  /// Doubles the terms until `estimate` gives a value with a small truncation error.
  template <class Estimate>
  Real refine(std::size_t function, double time, const LatticeSpan& span, Estimate estimate);

  Transforms transforms_;
  double time_unit_;
  std::size_t most_terms_;
  Work* work_;
  std::map<std::size_t, Jump> jumps_;
  /// For each horizon, the transforms at its frequencies.
  std::map<int, std::vector<std::vector<Uncertain<Complex>>>> samples_;
};

}  // namespace switchq::analytic::transform
