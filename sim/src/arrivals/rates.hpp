// How often customers come, whatever their process. Scenarios are resolved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// Customers come one at a time in a Poisson flow, whose rate may follow the queue.
bool is_poisson(const Scenario& scenario, std::size_t k);

bool rate_follows_queue(const CustomerClass& of);

/// The least number present at which the rate of the class is 0, if there is one.
std::optional<std::int64_t> number_that_stops_arrivals(const CustomerClass& of);

double mean_batch(const CustomerClass& of);

// The rates count customers, so a batch counts for all of its members.

/// The long-run rate while `present` of the class are in the system.
double arrival_rate_with(const Scenario& scenario, std::size_t k, std::size_t present);

/// The same in the empty system.
double mean_arrival_rate(const Scenario& scenario, std::size_t k);

/// The highest over all queue lengths and phases. Renewals and logs have only their mean rate.
double peak_arrival_rate(const Scenario& scenario, std::size_t k);

}  // namespace switchq::sim
