// What is left of a scenario when its logs are taken out.
#pragma once

#include <string>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::fitting {

/// The classes that replayed a log have no arrivals yet, and draw their service times and volumes
/// from the log's. All measured data is listed in place, so that the scenario needs no file. Adds
/// to `notes` what that changed.
Scenario without_logs(Scenario scenario, std::vector<std::string>& notes);

}  // namespace switchq::fitting
