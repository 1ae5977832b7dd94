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

#include "transform/functions/grain.hpp"
#include "transform/work.hpp"

namespace switchq::analytic::transform {

class Inversion {
 public:
  /// s times the Laplace transform of each function.
  using Transforms = std::function<std::vector<Uncertain<Complex>>(Complex s)>;

  /// `most_terms` is where a function with jumps or kinks is given up on.
  Inversion(Transforms transforms, double time_unit, std::size_t most_terms, Work& work);

  /// A distribution function at t > 0. At a jump the value is the midpoint, and the error covers
  /// both sides.
  Real distribution(std::size_t function, double time, const Grain& grain);

  /// Any other function at t > 0. It is driven by the distribution function `driver`: its slope
  /// ripples at most `rate` times as much as that does.
  Real driven(std::size_t function, std::size_t driver, double rate, double time,
              const Grain& grain);

  /// The least t > 0 at which a proper distribution function reaches `level`; not finite if it is
  /// not found.
  Real quantile(std::size_t function, double level, double guess, const Grain& grain);

 private:
  struct Sum;

  Sum sum(std::size_t function, double time, std::size_t terms);
  template <class Truncation>
  Real refine(std::size_t function, double time, const Grain& grain, Truncation truncation);

  Transforms transforms_;
  double time_unit_;
  std::size_t most_terms_;
  Work* work_;
  /// For each horizon, the transforms at its frequencies.
  std::map<int, std::vector<std::vector<Uncertain<Complex>>>> samples_;
};

}  // namespace switchq::analytic::transform
