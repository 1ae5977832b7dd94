// Random scenarios across all rules, distributions, limits and methods.
#pragma once

#include <cstdint>
#include <string>

namespace switchq::calibrate {

/// The YAML text of the scenario with this number.
std::string random_scenario(std::uint64_t number);

}  // namespace switchq::calibrate
