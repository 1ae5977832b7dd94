// The two ways to make the blocks of a long run independent.
#pragma once

#include <variant>

#include "feature_groups.hpp"

namespace switchq::sim {

/// Of both. The regenerative scheme also needs `has_regeneration_points`.
inline constexpr Features stationary_features = random_model_features;

/// A block runs from one regeneration point to another (engine/regeneration.hpp), so blocks are
/// independent and have no start-up bias.
struct Regenerative {
  /// The experiment is given up when a busy period outlasts this many arrivals.
  double longest_busy_period = 0;
  /// Or when the system goes on emptying for this many arrivals without regenerating.
  double longest_search = 0;
};

/// A block starts empty, and is measured only after it has forgotten that.
struct SteadyState {
  /// In arrivals.
  double warm_up = 0;
  /// The arrivals that are worth one independent observation.
  double memory = 1;
};

using Scheme = std::variant<Regenerative, SteadyState>;

/// In arrivals.
inline double warm_up_of(const Scheme& scheme) {
  const auto* steady = std::get_if<SteadyState>(&scheme);
  return steady != nullptr ? steady->warm_up : 0;
}

}  // namespace switchq::sim
