// The `transform` method: one server with unbounded room. docs/transforms.md gives the methods.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& transform_method();

/// For a resolved scenario. All `unknown` if the method does not apply.
std::vector<Stability> transform_stability(const Scenario& scenario);

}  // namespace switchq::analytic
