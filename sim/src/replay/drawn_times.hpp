// What a replay draws at random, beside its logs.
#pragma once

#include <cstddef>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// Every class comes from a log, and whatever the log does not give is constant.
bool draws_nothing(const Scenario& scenario);

/// Whether every service and switch that is drawn, and every volume without a limit, has a finite
/// moment of this order.
bool drawn_values_have_moment(const Scenario& scenario, int order);

/// Whether most of the mean square of one of those values lies where so many draws seldom reach.
/// The spread of the replications may then lack it.
bool has_undrawn_tail(const Scenario& scenario, std::size_t k, double draws);

}  // namespace switchq::sim
