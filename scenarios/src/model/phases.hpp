// The Markov chains behind phase-type distributions and Markovian arrivals.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <switchq/arrivals.hpp>

#include "model/place.hpp"

namespace switchq::scenarios {

/// Relative to the diagonal, the most that adding up a row of rates can leave over.
inline constexpr double row_sum_rounding = 1e-13;

enum class Diagonal { negative, not_positive, rate };

/// Refuses all but a square matrix of this size with rates off its diagonal.
void require_rates(const PhaseMatrix& matrix, std::size_t phases, Diagonal diagonal,
                   const Place& place);

struct PhasePair {
  std::size_t from = 0;
  std::size_t to = 0;
};

/// Two phases with no path of positive rates from one to the other; empty if there are none.
std::optional<PhasePair> unreachable_phase(const PhaseMatrix& rates);

/// The long-run share of time in each phase of an irreducible chain. The diagonal is not read.
std::vector<double> stationary_phases(PhaseMatrix rates);

/// The rate of absorption from each phase: 0 where the row adds up to 0 within rounding, and
/// negative where it adds up to more.
std::vector<double> exit_rates(const PhaseType& distribution);

/// Infinite if there is a phase that never leads to absorption.
double mean_time_to_absorption(const PhaseType& distribution);

}  // namespace switchq::scenarios
