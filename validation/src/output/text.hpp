// Results for the terminal. Unless `all` rows are wanted, they take about a screen.
#pragma once

#include <string>
#include <vector>

#include <switchq/validate.hpp>

namespace switchq::validation {

std::string text(const Scenario& scenario, const Solution& solution, bool all);
std::string text(const Scenario& scenario, const Simulation& simulation, bool all);
std::string text(const std::vector<Validation>& validations, bool all);

}  // namespace switchq::validation
