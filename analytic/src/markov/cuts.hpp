// Unbounded rooms, cut where the rest is negligible. docs/methods.md gives the method, which is
// ours.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

namespace switchq::analytic::markov {

/// Where each unbounded class would have to be cut for its room to be full this share of the time,
/// as guessed from the loads; 0 for a bounded class.
std::vector<double> guess_cuts(const Scenario& scenario, double share);

/// Solves ever longer cuts until the error is negligible. It gives no rows unless every queue is
/// seen to thin out towards its cut.
Solution solve_with_cuts(const Scenario& scenario, bool wants_waits, const SolveOptions& options);

}  // namespace switchq::analytic::markov
