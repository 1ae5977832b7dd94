#include "common/load.hpp"

#include <algorithm>

#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic {
namespace {

double share_of_zeros(const Distribution& distribution) {
  if (maximum(distribution) == 0) return 1;
  if (const auto* d = std::get_if<Empirical>(&distribution)) {
    const auto zeros = std::ranges::upper_bound(*d->values, 0.0) - d->values->begin();
    return static_cast<double>(zeros) / static_cast<double>(d->values->size());
  }
  double share = 0;
  if (const auto* d = std::get_if<Discrete>(&distribution)) {
    for (std::size_t i = 0; i < d->values.size(); ++i) {
      if (d->values[i] == 0) share += d->probabilities[i];
    }
  }
  return share;
}

}  // namespace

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
