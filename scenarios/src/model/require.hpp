// Checks on numbers and lists. Each throws `ValueError` for its place.
#pragma once

#include <vector>

#include "model/place.hpp"

namespace switchq::scenarios {

/// Refuses anything outside [low, high], NaN included.
void require_between(double value, double low, double high, const Place& place);

/// Refuses all but a positive number within the limits on magnitude.
void require_positive(double value, const Place& place);

void require_non_negative(double value, const Place& place);

void require_each_positive(const std::vector<double>& values, const Place& place);

void require_each_non_negative(const std::vector<double>& values, const Place& place);

void require_entries(std::size_t count, std::size_t least, std::size_t most, const Place& place);

}  // namespace switchq::scenarios
