// How heavy a distribution's tail is. Used only to judge intervals, never for an estimate.
#pragma once

#include <switchq/distribution.hpp>

namespace switchq::sim {

/// E X^order; may be infinite.
double raw_moment(const Distribution& distribution, int order);

/// The mean or, if that is infinite, a value that is not rare.
double typical(const Distribution& distribution);

/// The θ up to which E exp(θX) is finite.
double tail_decay_rate(const Distribution& distribution);

}  // namespace switchq::sim
