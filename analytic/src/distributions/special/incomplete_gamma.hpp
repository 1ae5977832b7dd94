// The incomplete gamma function, far into its lower tail.
#pragma once

#include "common/wide.hpp"

namespace switchq::analytic {

struct GammaTails {
  /// Wide, since an overloaded system lives where this is far below 1e-308.
  Wide below;
  double above = 0;
};

/// Of the gamma distribution with rate 1. A shape of 0 is the constant 0.
GammaTails gamma_tails(double shape, double x);

}  // namespace switchq::analytic
