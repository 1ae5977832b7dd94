#include "common/load.hpp"

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "distributions/properties.hpp"

namespace switchq::analytic {
namespace {

/// For a class that has such customers.
double mean_work_without_volume(const CustomerClass& customers) {
  if (!customers.pairs) return mean(customers.service);
  double work = 0;
  double count = 0;
  for (std::size_t i = 0; i < customers.pairs->volumes->size(); ++i) {
    if ((*customers.pairs->volumes)[i] > 0) continue;
    work += (*customers.pairs->services)[i];
    ++count;
  }
  return work / count;
}

}  // namespace

double mean_work(const CustomerClass& customers) {
  if (!service_follows_volume(customers)) return mean(customers.service);
  return mean(customers.service) + customers.service_per_volume * mean(customers.volume);
}

bool can_grow_for_ever(const Scenario& scenario, std::size_t k) {
  return class_room(scenario, k) == unbounded &&
         (volume_room(scenario, k) == unbounded || share_of_zeros(scenario.classes[k].volume) > 0);
}

double backlog_rate(const Scenario& scenario, std::size_t k) {
  if (!can_grow_for_ever(scenario, k)) return 0;
  const bool is_limited = volume_room(scenario, k) < unbounded;
  return customer_rates(scenario, k).in_backlog *
         (is_limited ? share_of_zeros(scenario.classes[k].volume) : 1);
}

double backlog_load(const Scenario& scenario, std::size_t k) {
  const double rate = backlog_rate(scenario, k);
  if (rate == 0) return 0;
  const CustomerClass& customers = scenario.classes[k];
  const bool is_limited = volume_room(scenario, k) < unbounded;
  const double work = is_limited ? mean_work_without_volume(customers) : mean_work(customers);
  return rate * work / customers.service_speed.back();
}

bool is_overloaded(const Scenario& scenario) {
  double load = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) load += backlog_load(scenario, k);
  return load >= static_cast<double>(scenario.servers) * (1 - load_rounding);
}

}  // namespace switchq::analytic
