#include "common/load.hpp"

#include <algorithm>

#include "common/assumptions.hpp"
#include "common/atoms.hpp"
#include "common/room.hpp"

namespace switchq::analytic {

double mean_work(const CustomerClass& customers) {
  if (!service_follows_volume(customers)) return mean(customers.service);
  return mean(customers.service) + customers.service_per_volume * mean(customers.volume);
}

bool can_grow_for_ever(const Scenario& scenario, std::size_t k) {
  return class_room(scenario, k) == unbounded &&
         (!scenario.volume_limit || share_of_zeros(scenario.classes[k].volume) > 0);
}

double backlog_load(const Scenario& scenario, std::size_t k) {
  if (!can_grow_for_ever(scenario, k)) return 0;
  const CustomerClass& customers = scenario.classes[k];
  const double work = scenario.volume_limit
                          ? share_of_zeros(customers.volume) * mean(customers.service)
                          : mean_work(customers);
  return customers.arrival_rate.back() * work / customers.service_speed.back();
}

bool is_overloaded(const Scenario& scenario) {
  double load = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) load += backlog_load(scenario, k);
  return load >= static_cast<double>(scenario.servers) * (1 - load_rounding);
}

}  // namespace switchq::analytic
