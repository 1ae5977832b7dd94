// The exact Markov chain of a system with bounded room and phase-type times.
#pragma once

#include <switchq/solve.hpp>

namespace switchq::analytic {

Applicability markov_applicability(const Scenario& scenario);
Solution solve_by_markov(const Scenario& scenario, const SolveOptions& options);

/// Whether the chain is solved in a few milliseconds.
bool is_small_chain(const Scenario& scenario);

}  // namespace switchq::analytic
