#include "brandwajn/extent.hpp"

#include <cmath>

#include "brandwajn/levels.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic::brandwajn {
namespace {

double final_load(const CustomerClass& customers) {
  return backlog_arrival_rate(customers) * mean(customers.service) / customers.service_speed.back();
}

/// The length after which a geometric tail is negligible; `unbounded` if it never is.
double tail_end(const CustomerClass& customers, double load) {
  if (load >= 1 - load_rounding) return unbounded;
  return static_cast<double>(last_change(customers)) +
         std::ceil(std::log(negligible * (1 - load)) / std::log(load));
}

/// The share of time without high customers.
double free_share(const Scenario& scenario, double high_room) {
  const System system(scenario, static_cast<std::size_t>(high_room));
  Wide weight = 1;
  Wide total = 1;
  for (std::size_t high = 1; high <= system.high_room(); ++high) {
    weight *= system.high_arrivals(high - 1) / system.high_service(high);
    total += weight;
  }
  return ratio(1, total);
}

}  // namespace

std::size_t last_change(const CustomerClass& customers) {
  return std::max(listed_rates(customers), customers.service_speed.size());
}

Extent extent_of(const Scenario& scenario) {
  const CustomerClass& high = scenario.classes[0];
  const CustomerClass& low = scenario.classes[1];
  Extent extent{own_room(high), own_room(low)};
  // A finite room is solved whole while that is cheap, to keep the digits of a tiny loss.
  const auto cut = [](double& room, double end) {
    const bool cuts = end < room && room > 5000;
    if (cuts) room = end;
    return cuts;
  };
  if (cut(extent.high, tail_end(high, final_load(high)))) extent.high_decay = final_load(high);
  if (extent.high == unbounded) return {.stable_classes = 0};
  if (extent.high > level_length_limit) return extent;

  const double load = final_load(low) / free_share(scenario, extent.high);
  if (cut(extent.low, tail_end(low, load))) extent.low_decay = load;
  if (extent.low == unbounded) return {extent.high, 0, extent.high_decay, 0, 1};
  return extent;
}

}  // namespace switchq::analytic::brandwajn
