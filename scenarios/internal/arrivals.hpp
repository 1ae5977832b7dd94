// The one reader of `arrival_rate`, so that nothing takes another process for a Poisson one. Not
// installed. What follows from a process, such as its mean rate, `sim` and `analytic` each work out
// for themselves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

/// Of a resolved class. Its arrivals may still come in batches.
inline bool is_poisson(const CustomerClass& customers) { return !customers.arrival_rate.empty(); }

/// Entry n holds with n of the class present, the last one onwards.
inline const std::vector<double>& poisson_rates(const CustomerClass& customers) {
  if (!is_poisson(customers)) {
    throw std::logic_error("class \"" + customers.name + "\" was taken for Poisson, but is not");
  }
  return customers.arrival_rate;
}

inline double poisson_rate(const CustomerClass& customers, std::size_t present) {
  const std::vector<double>& rates = poisson_rates(customers);
  return rates[std::min(present, rates.size() - 1)];
}

}  // namespace switchq::scenarios
