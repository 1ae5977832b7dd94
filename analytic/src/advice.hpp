// What to tell a user whose system no exact method solves.
#pragma once

#include <string>
#include <vector>

#include "common/method.hpp"

namespace switchq::analytic {

/// Notes that name what would work: the simulator, an approximation, or a change to one key.
std::vector<std::string> advice_for(const Scenario& system,
                                    const std::vector<const MethodDescription*>& methods);

}  // namespace switchq::analytic
