// From a state space to result rows, with error estimates from passes of growing resolution.
#pragma once

#include <switchq/solve.hpp>

#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

/// The rows are marked as those of `method`.
Solution solve_in(const StateSpace& space, const SolveOptions& options, Method method);

}  // namespace switchq::analytic::matrix
