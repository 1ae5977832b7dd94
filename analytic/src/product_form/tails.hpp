// Distribution functions of volumes, with both tails computed directly.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/distribution.hpp>

#include "common/wide.hpp"

namespace switchq::analytic::product_form {

struct Tails {
  double below = 0;
  double above = 1;
};

/// The probability between two points, from whichever tail keeps its digits.
inline double between(Tails left, Tails right) {
  return std::max(0.0, right.below < 0.5 ? right.below - left.below : left.above - right.above);
}

/// Of a continuous distribution, at 0, `step`, ..., `steps` × `step`.
std::vector<Tails> tails_along(const Distribution& distribution, double step, std::size_t steps);

struct GammaTails {
  /// Wide, since an overloaded system lives where this is far below 1e-308.
  Wide below;
  double above = 0;
};

/// Of the gamma distribution with rate 1. A shape of 0 is the volume 0.
GammaTails gamma_tails(double shape, double x);

}  // namespace switchq::analytic::product_form
