// The service times over which `repeat_identical` is averaged.
#pragma once

#include <cstddef>
#include <vector>

#include "distributions/properties.hpp"
#include "matrix_transform/pass.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

/// A quadrature rule for the service of class k, whose attempts take steps at `step_rate`. It
/// reaches far enough for this moment of the time to complete a service; 0 stands for a transform.
/// Throws `Refusal` or `InfiniteVariance` if no rule can.
std::vector<Atom> kept_times(const StateSpace& space, std::size_t k, double step_rate,
                             int moment_order, Pass& pass);

}  // namespace switchq::analytic::matrix
