#include "system_traits.hpp"

#include <algorithm>

#include "internal/facts.hpp"

namespace switchq::sim {
namespace {

/// A volume with a density is never exactly 0, though its support may begin there.
bool is_always_positive(const Distribution& volume) {
  return scenarios::has_atoms(volume) ? minimum(volume) > 0 : maximum(volume) > 0;
}

}  // namespace

bool has_one_server(const Scenario& scenario) {
  return scenario.servers == 1 && scenario.discipline == Discipline::priority;
}

bool is_preemptive(const Scenario& scenario) {
  return scenario.classes.size() == 1 || (scenario.discipline == Discipline::priority &&
                                          scenario.preemption.service != ServiceRule::none);
}

bool can_enter(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return of.arrival_rate.front() > 0 && of.capacity != 0 &&
         (!scenario.volume_limit ||
          minimum(of.volume) <= *scenario.volume_limit * (1 + volume_slack));
}

bool takes_limited_volume(const Scenario& scenario, std::size_t k) {
  return scenario.volume_limit && maximum(scenario.classes[k].volume) > 0;
}

bool takes_shared_room(const Scenario& scenario, std::size_t k) {
  return scenario.capacity || takes_limited_volume(scenario, k);
}

bool is_self_contained(const Scenario& scenario, std::size_t count) {
  bool upper_take_room = false;
  bool lower_take_room = false;
  bool upper_remember = false;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    (k < count ? upper_take_room : lower_take_room) |= takes_shared_room(scenario, k);
    upper_remember |= k < count && !scenario.classes[k].switchover_from.empty();
  }
  return count == scenario.classes.size() ||
         (is_preemptive(scenario) && !(upper_take_room && lower_take_room) && !upper_remember);
}

bool can_be_refused(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return of.capacity || takes_shared_room(scenario, k);
}

bool can_be_lost_by_interruption(const Scenario& scenario, std::size_t k) {
  return scenario.preemption.service == ServiceRule::loss && interruption_rate(scenario, k) > 0;
}

bool has_switchover(const CustomerClass& of) {
  return maximum(of.switchover) > 0 ||
         std::ranges::any_of(of.switchover_from,
                             [](const auto& from) { return maximum(from.second) > 0; });
}

bool is_bounded(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return of.capacity || scenario.capacity || std::ranges::min(of.arrival_rate) == 0 ||
         (scenario.volume_limit && is_always_positive(of.volume));
}

double interruption_rate(const Scenario& scenario, std::size_t k) {
  double rate = 0;
  for (std::size_t higher = 0; higher < k && is_preemptive(scenario); ++higher) {
    rate += std::ranges::max(scenario.classes[higher].arrival_rate);
  }
  return rate;
}

double sure_interruption_rate(const Scenario& scenario, std::size_t k) {
  const bool is_sure = has_one_server(scenario) && !takes_shared_room(scenario, k);
  return is_sure ? interruption_rate(scenario, k) : 0;
}

}  // namespace switchq::sim
