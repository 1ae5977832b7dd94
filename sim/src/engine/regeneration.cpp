#include "engine/regeneration.hpp"

#include <vector>

namespace switchq::sim {

bool has_regeneration_points(const Model& model) {
  return model.processes.logs.empty() && model.processes.renewals.size() <= 1;
}

bool regenerates_when_empty(const Model& model) {
  return !model.has_timetable && model.idle == IdleRule::reset;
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
