// The two ways to make the blocks of a long run independent.
#pragma once

#include <variant>

namespace switchq::sim {

/// A block starts empty and ends empty, so blocks are independent and have no start-up bias.
struct Regenerative {
  /// The experiment is given up when a busy period outlasts this many arrivals.
  double patience = 0;
};

/// A block starts empty, and is measured only after it has forgotten that.
struct SteadyState {
  /// Both in arrivals.
  double warm_up = 0;
  double memory = 1;
};

using Scheme = std::variant<Regenerative, SteadyState>;

/// In arrivals.
inline double warm_up_of(const Scheme& scheme) {
  const auto* steady = std::get_if<SteadyState>(&scheme);
  return steady != nullptr ? steady->warm_up : 0;
}

}  // namespace switchq::sim
