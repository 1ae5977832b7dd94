// How much traffic a scenario offers.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::validation {

/// Each class's customers per unit time, those of a batch counted singly. A rate that follows the
/// queue is taken with the class empty, and a log's over the time from its first row to its last.
std::vector<double> offered_rates(const Scenario& scenario);

}  // namespace switchq::validation
