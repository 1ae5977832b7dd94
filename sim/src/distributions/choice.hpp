// A random choice among weighted alternatives.
//
// Chen and Asau, "On generating random variates from an empirical distribution", AIIE
// Transactions 6(2), 1974.
#pragma once

#include <cstdint>
#include <vector>

#include "distributions/law.hpp"

namespace switchq::sim {

/// Inverts the distribution function, with a guide table that says where to begin the search. Every
/// arrival needs a choice of class, and the alias table of Boost.Random would cost it two integer
/// divisions and a branch that cannot be predicted.
class Choice {
 public:
  /// Some weight must be positive.
  explicit Choice(const std::vector<double>& weights);

  /// The alternative for a uniform variate on [0, 1).
  [[nodiscard]] std::size_t at(double uniform) const {
    std::size_t index = guide_[static_cast<std::int32_t>(uniform * cells_)];
    while (uniform >= share_up_to_[index]) ++index;
    return index;
  }

 private:
  std::vector<double> share_up_to_;
  std::vector<std::uint32_t> guide_;
  double cells_ = 0;
};

/// Draws 0, 1, ... in proportion to the weights, or always 0 if none is positive.
Sampler index_sampler(const std::vector<double>& weights);

}  // namespace switchq::sim
