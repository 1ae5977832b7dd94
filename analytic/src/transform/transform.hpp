// The `transform` method: one server with unbounded room. docs/transforms.md gives the methods.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

namespace switchq::analytic {

// All three take a resolved scenario.

Applicability transform_applicability(const Scenario& scenario);

/// For a scenario to which the method applies.
Solution solve_by_transform(const Scenario& scenario, const SolveOptions& options);

/// All `unknown` if the method does not apply.
std::vector<Stability> transform_stability(const Scenario& scenario);

}  // namespace switchq::analytic
