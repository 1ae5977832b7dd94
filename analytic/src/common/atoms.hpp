// Distributions on finitely many values.
#pragma once

#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::analytic {

struct Atom {
  double value = 0;
  double probability = 0;
};

/// The distinct values in ascending order; empty for a continuous distribution.
std::vector<Atom> atoms_of(const Distribution& distribution);

/// P(X = 0).
double share_of_zeros(const Distribution& distribution);

}  // namespace switchq::analytic
