// How many customers a system can hold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include <switchq/scenario.hpp>

#include "common/arrivals.hpp"

namespace switchq::analytic {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// With `present` ≥ 1 of this class in the system.
inline double speed_with(const CustomerClass& customers, std::size_t present) {
  return customers.service_speed[std::min(present, customers.service_speed.size()) - 1];
}

/// `unbounded` without a capacity.
inline double places_in(std::optional<std::int64_t> capacity) {
  return capacity ? static_cast<double>(*capacity) : unbounded;
}

/// The most volume that passes a limit or threshold, slack included; `unbounded` without one.
inline double with_slack(std::optional<double> limit) {
  return limit.value_or(unbounded) * (1 + volume_slack);
}

/// The most volume that the system's limit lets it hold.
double volume_room(const Scenario& scenario);

/// The most volume that class k can hold: by the system's limit, its own and its threshold.
double volume_room(const Scenario& scenario, std::size_t k);

/// Whether the volumes of class k count against any limit or threshold.
bool counts_volume(const Scenario& scenario, std::size_t k);

/// The most customers that a class's own capacity and arrival rates allow; may be `unbounded`.
double own_room(const CustomerClass& customers);

/// The most customers of a class that are ever present; may be `unbounded`.
double class_room(const Scenario& scenario, std::size_t k);

/// The most customers that are ever present; may be `unbounded`.
double system_room(const Scenario& scenario);

/// Whether some limit counts against class k or, with none given, against any class.
bool can_be_refused(const Scenario& scenario, std::optional<std::size_t> k);

/// Whether a higher class can displace waiting customers of class k.
bool can_be_pushed_out(const Scenario& scenario, std::size_t k);

/// The same system without the limits and thresholds that refuse nobody.
Scenario without_unreachable_limits(Scenario scenario);

}  // namespace switchq::analytic
