// What the calibration studies share.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <switchq/validate.hpp>

namespace switchq::calibrate {

/// Calls `trial(0)` to `trial(count - 1)` on all cores.
void for_each_trial(std::size_t count, const std::function<void(std::size_t)>& trial);

Scenario scenario_of(const std::string& yaml);

/// As the command would run it, with seed `trial` + 1, on one thread.
Simulation simulate_trial(Scenario scenario, std::size_t trial,
                          const std::vector<Metric>& metrics = {});

}  // namespace switchq::calibrate
