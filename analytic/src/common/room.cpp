#include "common/room.hpp"

#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "distributions/properties.hpp"

namespace switchq::analytic {
namespace {

/// A volume that is never exactly its minimum needs a little more than that.
double least_volume(const Distribution& volume) {
  const double least = minimum(volume);
  return least > 0 && probability_at(volume, least) == 0 ? least * (1 + 2 * volume_slack) : least;
}

double how_many_fit(double volume, double space) {
  return volume > 0 ? std::floor(std::max(space, 0.0) / volume) : unbounded;
}

double own_volume_room(const CustomerClass& customers) {
  return std::min(with_slack(customers.volume_limit), with_slack(customers.volume_threshold));
}

/// The most customers of class k that get past all but the system's limits.
double unshared_room(const Scenario& scenario, std::size_t k) {
  if (!ever_arrives(scenario, k)) return 0;
  const CustomerClass& customers = scenario.classes[k];
  return std::min(own_room(customers),
                  how_many_fit(least_volume(customers.volume), own_volume_room(customers)));
}

/// Fills the system with the smallest customers.
double most_by_volume(const Scenario& scenario) {
  std::vector<std::pair<double, double>> volumes_and_rooms;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    volumes_and_rooms.emplace_back(least_volume(scenario.classes[k].volume),
                                   unshared_room(scenario, k));
  }
  std::ranges::sort(volumes_and_rooms);
  double space = volume_room(scenario);
  double count = 0;
  for (const auto& [volume, room] : volumes_and_rooms) {
    const double admitted = std::min(room, how_many_fit(volume, space));
    if (admitted == unbounded) return unbounded;
    count += admitted;
    space -= admitted * volume;
  }
  return count;
}

/// Fills the places with the largest customers.
double most_volume_by_count(const Scenario& scenario) {
  std::vector<std::pair<double, double>> volumes_and_rooms;
  for (const CustomerClass& customers : scenario.classes) {
    volumes_and_rooms.emplace_back(maximum(customers.volume), own_room(customers));
  }
  std::ranges::sort(volumes_and_rooms, std::greater{});
  double places = places_in(scenario.capacity);
  double held = 0;
  for (const auto& [volume, room] : volumes_and_rooms) {
    const double admitted = std::min(room, places);
    if (volume == 0 || admitted == 0) continue;
    if (admitted == unbounded) return unbounded;
    held += admitted * volume;
    places -= admitted;
  }
  return held;
}

void drop_unreachable_class_limits(Scenario& scenario) {
  // A threshold is tested before anybody is pushed out, so it may then see more than can be held.
  const double most_seen = scenario.push_out
                               ? unbounded
                               : std::min(volume_room(scenario), most_volume_by_count(scenario));
  for (CustomerClass& customers : scenario.classes) {
    const double largest = maximum(customers.volume);
    const double places = std::min(own_room(customers), places_in(scenario.capacity));
    const double most_held = largest == 0 || places == 0 ? 0 : places * largest;
    if (std::min(most_held, volume_room(scenario)) <= with_slack(customers.volume_limit)) {
      customers.volume_limit.reset();
    }
    if (most_seen <= with_slack(customers.volume_threshold)) customers.volume_threshold.reset();
  }
}

}  // namespace

double volume_room(const Scenario& scenario) { return with_slack(scenario.volume_limit); }

double volume_room(const Scenario& scenario, std::size_t k) {
  return std::min(volume_room(scenario), own_volume_room(scenario.classes[k]));
}

bool counts_volume(const Scenario& scenario, std::size_t k) {
  return scenario.volume_limit || scenario.classes[k].volume_limit ||
         std::ranges::any_of(scenario.classes, [](const CustomerClass& customers) {
           return customers.volume_threshold.has_value();
         });
}

double own_room(const CustomerClass& customers) {
  return std::min(places_in(customers.capacity), most_that_gather(customers));
}

double class_room(const Scenario& scenario, std::size_t k) {
  return std::min({unshared_room(scenario, k), places_in(scenario.capacity),
                   how_many_fit(least_volume(scenario.classes[k].volume), volume_room(scenario))});
}

double system_room(const Scenario& scenario) {
  return std::min(places_in(scenario.capacity), most_by_volume(scenario));
}

bool can_be_refused(const Scenario& scenario, std::optional<std::size_t> k) {
  const auto has_limit = [&](const CustomerClass& customers) {
    return customers.capacity || scenario.capacity || customers.volume_threshold ||
           ((scenario.volume_limit || customers.volume_limit) && maximum(customers.volume) > 0);
  };
  return k ? has_limit(scenario.classes[*k]) : std::ranges::any_of(scenario.classes, has_limit);
}

bool can_be_pushed_out(const Scenario& scenario, std::size_t k) {
  return scenario.push_out && k > 0 && (scenario.volume_limit || scenario.capacity);
}

Scenario without_unreachable_limits(Scenario scenario) {
  drop_unreachable_class_limits(scenario);
  if (most_by_volume(scenario) <= places_in(scenario.capacity)) scenario.capacity.reset();
  if (most_volume_by_count(scenario) <= volume_room(scenario)) scenario.volume_limit.reset();
  return scenario;
}

}  // namespace switchq::analytic
