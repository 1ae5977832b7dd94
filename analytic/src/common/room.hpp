// How many customers a system can hold, and its rates at a given queue length.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <switchq/scenario.hpp>

namespace switchq::analytic {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// With `present` of this class in the system.
inline double arrival_rate_with(const CustomerClass& customers, std::size_t present) {
  return customers.arrival_rate[std::min(present, customers.arrival_rate.size() - 1)];
}

/// With `present` ≥ 1 of this class in the system.
inline double speed_with(const CustomerClass& customers, std::size_t present) {
  return customers.service_speed[std::min(present, customers.service_speed.size()) - 1];
}

/// The most volume that can be held, slack included; `unbounded` without a limit.
double volume_room(const Scenario& scenario);

/// The most customers that a class's own capacity and arrival rates allow; may be `unbounded`.
double own_room(const CustomerClass& customers);

/// The most customers of a class that are ever present; may be `unbounded`.
double class_room(const Scenario& scenario, std::size_t k);

/// The most customers that are ever present; may be `unbounded`.
double system_room(const Scenario& scenario);

/// Whether some limit counts against class k or, with none given, against any class.
bool can_be_refused(const Scenario& scenario, std::optional<std::size_t> k);

/// The same system without a `volume_limit` or `capacity` that refuses nobody.
Scenario without_unreachable_limits(Scenario scenario);

}  // namespace switchq::analytic
