// Which classes settle to a stationary distribution.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::analytic {

/// As `switchq::stability`, for a resolved scenario without unreachable limits.
std::vector<Stability> stability_verdicts(const Scenario& system);

}  // namespace switchq::analytic
