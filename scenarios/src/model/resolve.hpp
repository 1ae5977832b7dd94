// The parts of `resolve`. Each checks its share of a scenario and puts it in normal form.
#pragma once

#include <switchq/scenario.hpp>

#include "model/require.hpp"

namespace switchq::scenarios {

/// Scales probabilities to a sum of 1, drops impossible outcomes, and turns a distribution without
/// spread into `Deterministic`.
void resolve_distribution(Distribution& distribution, const Place& place);

/// The classes, the room and the servers. The other parts rely on this one.
void resolve_system(Scenario& scenario);

/// `measure`, with the points that `expected` and a search ask for.
void resolve_measure(Scenario& scenario);

/// `run`, with the default budget and target.
void resolve_run(Scenario& scenario);

/// Gives each list of `measure` that is not set its default.
void set_default_points(Scenario& scenario);

/// Refuses a list of metrics if one of them has no point to be evaluated at.
void require_measured(const std::vector<Metric>& metrics, const Measure& measure,
                      const Place& place);

}  // namespace switchq::scenarios
