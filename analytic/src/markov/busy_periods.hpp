// The busy period, averaged over the states that it starts in.
#pragma once

#include <optional>
#include <vector>

#include <switchq/results.hpp>

#include "common/wide.hpp"
#include "markov/occupation.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic::markov {

struct BusyStates {
  /// For every state of the chain.
  std::vector<bool> is_busy;
  /// For the busy ones: the stationary weight, and the flow of busy periods that start there.
  std::vector<Wide> weights;
  std::vector<Wide> starts;
  double relative_error = 0;
};

BusyStates busy_states(const StateSpace& space, std::vector<bool> is_busy,
                       const Occupation& weights);

// `solver` is that of `chain`, the chain on the busy states. Each is empty if the solver gives up.

std::optional<Computed> busy_period_variance(OccupationSolver& solver, const BusyStates& busy);
std::optional<Computed> busy_period_lst(const Chain& chain, OccupationSolver& solver,
                                        const BusyStates& busy, double s);

}  // namespace switchq::analytic::markov
