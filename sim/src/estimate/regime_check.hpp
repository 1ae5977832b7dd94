// Finds systems that can tip into a second, congested regime. A run that never tips shows no sign
// of it, however much of the long run belongs there.
#pragma once

#include <optional>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// A class whose arrival rate rises, or whose speed falls, with its queue, in such a way that a
/// congested regime matters and a run of so many arrivals would reach it too seldom.
std::optional<std::size_t> class_with_hidden_regime(const Scenario& scenario, double arrivals);

}  // namespace switchq::sim
