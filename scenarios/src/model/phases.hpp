// Absorption in the chain of a phase-type distribution.
#pragma once

#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::scenarios {

/// The rate of absorption from each phase: 0 where the row adds up to 0 within rounding, and
/// negative where it adds up to more.
std::vector<double> exit_rates(const PhaseType& distribution);

/// Infinite if there is a phase that never leads to absorption.
double mean_time_to_absorption(const PhaseType& distribution);

}  // namespace switchq::scenarios
