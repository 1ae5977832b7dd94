#include "engine/regeneration.hpp"

#include <algorithm>

#include "internal/features.hpp"

namespace switchq::sim {

bool has_regeneration_points(const Model& model) {
  return model.processes.logs.empty() && model.processes.renewals.size() <= 1;
}

bool regenerates_when_empty(const Model& model) {
  return !model.has_timetable && model.idle == IdleRule::reset;
}

bool numbers_are_the_state(const Scenario& scenario) {
  using enum scenarios::Feature;
  constexpr scenarios::Features told_by_numbers = {
      several_classes,       repeated_switches,       repeated_service, several_servers,
      unlimited_servers,     processor_sharing,       capacity,         class_capacity,
      queue_dependent_speed, queue_dependent_arrivals};
  return scenarios::features_of(scenario).is_within(told_by_numbers) &&
         std::ranges::all_of(scenario.classes, [](const CustomerClass& of) {
           return law_of(of.service)->is_memoryless();
         });
}

bool arrivals_start_afresh(const Model& model, const Timetable& timetable) {
  if (!has_regeneration_points(model)) return false;
  const std::vector<PhaseChain>& chains = model.processes.chains;
  for (std::size_t chain = 0; chain < chains.size(); ++chain) {
    if (timetable.phase(chain) != chains[chain].commonest_phase()) return false;
  }
  return model.processes.renewals.empty() ? !timetable.somebody_at_door()
                                          : timetable.has_just_renewed();
}

}  // namespace switchq::sim
