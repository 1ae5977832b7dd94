// One server with priorities, switchovers, general times and a bounded room, solved exactly.
#pragma once

#include <cstddef>
#include <string>

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& matrix_transform_method();

namespace matrix {

/// Why the recursion cannot take the arrivals or times of class k; empty if it can.
std::string objection_to_times(const Scenario& scenario, std::size_t k);

}  // namespace matrix
}  // namespace switchq::analytic
