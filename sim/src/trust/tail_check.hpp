// Finds the estimates that heavy tails make unreliable. A sample cannot show this by itself: what
// is wrong with it is the long service that it lacks.
#pragma once

#include <switchq/scenario.hpp>

#include "feature_groups.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

inline constexpr Features tail_check_features = random_model_features;

/// Distrusts a stationary estimate whose variance is infinite. No budget mends that, so this reason
/// replaces any other.
void check_variance_is_finite(Estimate& estimate, const Scenario& scenario, const Load& load);

/// Distrusts one whose variance comes from times that a run of this length draws too seldom.
void check_tail_is_drawn(Estimate& estimate, const Scenario& scenario, const Load& load,
                         double elapsed_time);

}  // namespace switchq::sim
