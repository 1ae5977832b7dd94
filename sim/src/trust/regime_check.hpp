// Finds systems that can tip into a second, congested regime. A run that never tips shows no sign
// of it, however much of the long run belongs there.
#pragma once

#include <optional>

#include <switchq/scenario.hpp>

#include "feature_groups.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

inline constexpr Features regime_check_features = random_model_features;

/// A class whose arrival rate rises, or whose speed falls, with its queue, in such a way that a
/// congested regime matters and a run of so many arrivals would reach it too seldom.
std::optional<std::size_t> class_with_hidden_regime(const Scenario& scenario, const Load& load,
                                                    double arrivals);

}  // namespace switchq::sim
