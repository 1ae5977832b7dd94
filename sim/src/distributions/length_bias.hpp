// The gap that a random instant falls into, whose law is x dF(x) ÷ E X.
//
// Ours, and derived under "Arrival processes" in docs/engine.md.
#pragma once

#include <functional>
#include <vector>

#include "distributions/choice.hpp"
#include "distributions/law.hpp"

namespace switchq::sim {

/// Draws by rejection, and needs nothing of a family but its inverse survival function.
class LengthBiased {
 public:
  /// The law has a positive, finite mean.
  explicit LengthBiased(SharedLaw law);

  /// `uniform` gives variates on [0, 1).
  double draw(const std::function<double()>& uniform) const;

 private:
  SharedLaw law_;
  /// Stratum j holds the values whose survival lies from 2^−(j+1) to 2^−j. These are their largest.
  std::vector<double> tops_;
  Choice stratum_;
};

}  // namespace switchq::sim
