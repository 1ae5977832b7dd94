// Two preemptive exponential classes with queue-dependent rates: Brandwajn (1982).
#pragma once

#include <string>

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& brandwajn_method();

/// Why a scenario is not two classes with exponential service; empty if it is.
std::string why_not_two_exponential_classes(const Scenario& scenario);

}  // namespace switchq::analytic
