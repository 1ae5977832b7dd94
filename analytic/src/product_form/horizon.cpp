#include "product_form/horizon.hpp"

#include <algorithm>
#include <cmath>

#include "common/load.hpp"
#include "common/room.hpp"

namespace switchq::analytic::product_form {
namespace {

/// A class whose room is below this is summed whole, whatever its load (empirical).
constexpr double large_room = 1000;
/// What may be neglected: this share of the smallest loss, or else `absolute_neglect` in all, or
/// `dear_neglect` once the work has passed `dear_work`.
constexpr double relative_neglect = 1e-13;
constexpr double dear_neglect = 1e-23;
constexpr double dear_work = 1e8;
/// Enough to report, with its error, when the work runs out.
constexpr double tolerable_neglect = 1e-9;

bool is_far_enough(const Scenario& scenario, const Sums& sums, const Budget& budget) {
  double smallest_loss = 1;
  for (std::size_t k = 0; k < sums.classes.size(); ++k) {
    const ClassSums& of_class = sums.classes[k];
    if (of_class.admitted.is_zero() || !can_be_refused(scenario, k)) continue;
    smallest_loss = std::min(smallest_loss, ratio(of_class.refused, of_class.admitted));
  }
  return sums.neglected <= std::max(relative_neglect * smallest_loss,
                                    budget.spent() < dear_work ? absolute_neglect : dear_neglect);
}

/// The load per server of the classes with at least this room, with no limits and long queues.
double load_of_rooms(const Scenario& scenario, double least_room) {
  double load = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& customers = scenario.classes[k];
    if (class_room(scenario, k) < least_room) continue;
    // Under a limit, the work of volumes that never fit is no load.
    const bool may_not_fit = mean(customers.volume) > volume_room(scenario) / 100;
    const double work = may_not_fit ? mean(customers.service) : mean_work(customers);
    load += backlog_arrival_rate(customers) * work / customers.service_speed.back();
  }
  return load / static_cast<double>(scenario.servers);
}

}  // namespace

double crowd_load(const Scenario& scenario) { return load_of_rooms(scenario, large_room); }

double least_horizon(const Scenario& scenario) {
  double largest_volume = 0;
  double finite_rooms = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const double room = class_room(scenario, k);
    if (room < large_room) continue;
    largest_volume = std::max(largest_volume, mean(scenario.classes[k].volume));
    finite_rooms += room < unbounded ? room : 0;
  }
  const double by_volume =
      scenario.volume_limit ? *scenario.volume_limit / largest_volume : unbounded;
  const double by_limits = std::min(system_room(scenario), by_volume);
  const double load = crowd_load(scenario);
  if (load < 1) {
    return std::min(by_limits, load * static_cast<double>(scenario.servers) +
                                   std::log(tolerable_neglect) / std::log(load));
  }
  return load_of_rooms(scenario, unbounded) < 1 ? std::min(by_limits, finite_rooms) : by_limits;
}

std::size_t first_horizon(const Scenario& scenario) {
  // Weights may rise again for as long as rates change.
  double horizon = std::max(24.0, 1.5 * least_horizon(scenario));
  for (const CustomerClass& customers : scenario.classes) {
    horizon = std::max({horizon, static_cast<double>(listed_rates(customers) + 8),
                        static_cast<double>(customers.service_speed.size() + 8)});
  }
  return static_cast<std::size_t>(std::min(horizon, system_room(scenario)));
}

Sums sum_far_enough(const Scenario& scenario, std::size_t& horizon, const Budget& budget,
                    const std::function<Sums(std::size_t)>& sum_up_to) {
  Sums sums = sum_up_to(horizon);
  while (!is_far_enough(scenario, sums, budget)) {
    const auto further = static_cast<std::size_t>(
        std::min(1.6 * static_cast<double>(horizon), system_room(scenario)));
    try {
      sums = sum_up_to(further);
    } catch (const OutOfWork&) {
      if (sums.neglected > tolerable_neglect) throw;
      break;
    }
    horizon = further;
  }
  return sums;
}

}  // namespace switchq::analytic::product_form
