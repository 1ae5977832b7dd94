// Functions of time from their Laplace–Stieltjes transforms.
//
// The Bromwich integral becomes a Fourier series, as in Abate and Whitt's Euler algorithm, which is
// summed through a smooth filter. The series for one horizon serves a range of times and several
// functions at once, so that a long list of times or quantiles costs few transforms.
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

  Sum sum(std::size_t function, double time, std::size_t terms);
  /// Doubles the terms until `estimate` gives a value with a small truncation error.
  template <class Estimate>
  Real refine(std::size_t function, double time, const LatticeSpan& span, Estimate estimate);

  Transforms transforms_;
  double time_unit_;
  std::size_t most_terms_;
  Work* work_;
  /// For each horizon, the transforms at its frequencies.
  std::map<int, std::vector<std::vector<Uncertain<Complex>>>> samples_;
};

}  // namespace switchq::analytic::transform
