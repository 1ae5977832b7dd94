// Facts about scenarios and rows that several libraries need. Not installed, and not promised to
// stay. `analytic` does not use this file, so that it shares no formula with the simulator.
#pragma once

#include <cstdint>
#include <string_view>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

inline constexpr std::uint64_t default_arrivals = 10'000'000;

/// Whether all the probability lies on finitely many values.
bool has_atoms(const Distribution& distribution);

/// Of one customer at speed 1, the part due to its volume included; may be infinite.
inline double mean_work(const CustomerClass& customers) {
  if (customers.service_per_volume == 0) return mean(customers.service);
  return mean(customers.service) + customers.service_per_volume * mean(customers.volume);
}

/// Calls `visit` with the service, the volume and every switchover of a class, const or not.
template <class Class, class Visit>
void for_each_distribution(Class& customers, Visit visit) {
  visit(customers.service);
  visit(customers.volume);
  visit(customers.switchover);
  for (auto& [from, switchover] : customers.switchover_from) visit(switchover);
}

/// Known from the rules of the system, such as no loss where there is no limit.
inline bool is_certain(const Estimate& estimate) {
  return estimate.value && estimate.shape.range.low == estimate.shape.range.high;
}

/// The key of a resolved `measure` that the metric needs and that has no points; empty if none.
std::string_view missing_points(Metric metric, const Measure& measure);

}  // namespace switchq::scenarios
