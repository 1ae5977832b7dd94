#include "common/room.hpp"

#include <cmath>
#include <utility>
#include <vector>

namespace switchq::analytic {
namespace {

double as_room(std::optional<std::int64_t> capacity) {
  return capacity ? static_cast<double>(*capacity) : unbounded;
}

/// A continuous volume is never exactly its minimum, so it needs a little more than that.
double least_volume(const Distribution& volume) {
  const bool has_atoms = std::holds_alternative<Deterministic>(volume) ||
                         std::holds_alternative<Discrete>(volume) ||
                         std::holds_alternative<Empirical>(volume);
  return minimum(volume) * (has_atoms ? 1 : 1 + 2 * volume_slack);
}

double how_many_fit(double volume, double space) {
  return volume > 0 ? std::floor(std::max(space, 0.0) / volume) : unbounded;
}

/// (a volume of the class, its own room) for each class that can be present at all.
std::vector<std::pair<double, double>> rooms_by_volume(const Scenario& scenario,
                                                       double (*volume_of)(const Distribution&)) {
  std::vector<std::pair<double, double>> rooms;
  for (const CustomerClass& customers : scenario.classes) {
    const double room = own_room(customers);
    if (room > 0) rooms.emplace_back(volume_of(customers.volume), room);
  }
  std::sort(rooms.begin(), rooms.end());
  return rooms;
}

/// Fills the system with the smallest customers.
double most_by_volume(const Scenario& scenario) {
  double space = volume_room(scenario);
  double count = 0;
  for (const auto& [volume, room] : rooms_by_volume(scenario, least_volume)) {
    const double admitted = std::min(room, how_many_fit(volume, space));
    if (admitted == unbounded) return unbounded;
    count += admitted;
    space -= admitted * volume;
  }
  return count;
}

/// Fills the places with the largest customers.
double most_volume_by_count(const Scenario& scenario) {
  double places = as_room(scenario.capacity);
  double held = 0;
  const auto rooms = rooms_by_volume(scenario, maximum);
  for (auto next = rooms.rbegin(); next != rooms.rend() && next->first > 0 && places > 0; ++next) {
    const double admitted = std::min(next->second, places);
    if (admitted == unbounded) return unbounded;
    held += admitted * next->first;
    places -= admitted;
  }
  return held;
}

}  // namespace

double volume_room(const Scenario& scenario) {
  return scenario.volume_limit.value_or(unbounded) * (1 + volume_slack);
}

double own_room(const CustomerClass& customers) {
  const std::vector<double>& rates = customers.arrival_rate;
  const auto stop = std::find(rates.begin(), rates.end(), 0.0);
  return std::min(as_room(customers.capacity),
                  stop == rates.end() ? unbounded : static_cast<double>(stop - rates.begin()));
}

double class_room(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  return std::min({own_room(customers), as_room(scenario.capacity),
                   how_many_fit(least_volume(customers.volume), volume_room(scenario))});
}

double system_room(const Scenario& scenario) {
  return std::min(as_room(scenario.capacity), most_by_volume(scenario));
}

bool can_be_refused(const Scenario& scenario, std::optional<std::size_t> k) {
  const auto has_limit = [&](const CustomerClass& customers) {
    return customers.capacity || scenario.capacity ||
           (scenario.volume_limit && maximum(customers.volume) > 0);
  };
  return k ? has_limit(scenario.classes[*k]) : std::ranges::any_of(scenario.classes, has_limit);
}

Scenario without_unreachable_limits(Scenario scenario) {
  if (most_by_volume(scenario) <= as_room(scenario.capacity)) scenario.capacity.reset();
  if (most_volume_by_count(scenario) <= volume_room(scenario)) scenario.volume_limit.reset();
  return scenario;
}

}  // namespace switchq::analytic
