// Orders of elimination that create few new transitions.
#pragma once

#include <optional>

#include "markov/elimination.hpp"

namespace switchq::analytic::markov {

/// The plan of the first order that stays within `work_limit` multiplications, if any does.
std::optional<Plan> find_plan(const Chain& chain, double work_limit, const SolveOptions& options);

}  // namespace switchq::analytic::markov
