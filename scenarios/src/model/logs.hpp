// Measured data that is kept row by row: logs and pairs.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <switchq/arrivals.hpp>

namespace switchq::scenarios {

/// Sorts the rows by time, keeping the order of equal ones. Returns a note if any moved.
std::optional<std::string> sort_by_time(LoggedArrivals& log);

/// The distribution of one column by itself.
Empirical marginal_of(const std::vector<double>& values);

/// Makes `distribution` the marginal of `values`. That needs no sorting if it is so already.
void set_marginal(Distribution& distribution, const std::vector<double>& values);

}  // namespace switchq::scenarios
