#include "markov/model.hpp"

#include <algorithm>
#include <utility>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic::markov {
namespace {

bool is_idle_class(const Scenario& scenario, std::size_t k) {
  return scenario.idle.rule == IdleRule::switch_to &&
         scenario.idle.switch_to == scenario.classes[k].name;
}

/// Adds the phases of a time, and returns where it starts.
std::vector<Step> add_switch(Switches& switches, const Distribution& time) {
  Phases added = phases_of(time);
  const auto offset = static_cast<std::uint32_t>(switches.phases.size());
  for (Phase& phase : added.phases) {
    for (Step& move : phase.moves) move.phase += offset;
    switches.phases.push_back(std::move(phase));
  }
  for (Step& start : added.start) start.phase += offset;
  return added.start;
}

Switches switches_to(const CustomerClass& customers, const Scenario& scenario) {
  Switches switches;
  const std::vector<Step> usual = add_switch(switches, customers.switchover);
  for (const CustomerClass& last : scenario.classes) {
    const auto special = customers.switchover_from.find(last.name);
    const bool is_special = special != customers.switchover_from.end();
    switches.starts.push_back(is_special ? add_switch(switches, special->second) : usual);
  }
  switches.starts.push_back(usual);
  return switches;
}

ClassModel class_model(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  ClassModel model{.room = class_room(scenario, k),
                   .volumes = counted_volumes(scenario, k),
                   .batches = batch_sizes(customers)};
  if (is_switched_to(scenario, k)) model.switches = switches_to(customers, scenario);
  if (model.room == 0) return model;
  model.service = phases_of(customers.service);
  if (customers.patience)
    model.abandonment_rate = exponential_rate(*customers.patience).value_or(0);
  model.can_leave_waiting = customers.patience || can_be_pushed_out(scenario, k);
  model.can_be_interrupted = can_be_interrupted(scenario, k);
  return model;
}

bool is_only_start(std::uint32_t phase, const std::vector<Step>& start) {
  return start.size() == 1 && start[0].phase == phase;
}

}  // namespace

std::vector<Atom> counted_volumes(const Scenario& scenario, std::size_t k) {
  if (!counts_volume(scenario, k) || class_room(scenario, k) == 0) return {{0, 1}};
  return atoms_of(scenario.classes[k].volume);
}

bool is_switched_to(const Scenario& scenario, std::size_t k) {
  return class_room(scenario, k) > 0 || is_idle_class(scenario, k);
}

bool ClassModel::is_fresh_service(std::uint32_t phase) const {
  return is_only_start(phase, service.start);
}

bool ClassModel::is_fresh_switch(std::uint32_t phase) const {
  return std::ranges::all_of(switches.starts,
                             [&](const auto& start) { return is_only_start(phase, start); });
}

Model::Model(Scenario system, const std::vector<double>& cuts, bool wants_waits)
    : scenario(std::move(system)), has_switches(has_switchovers(scenario)) {
  for (std::size_t k = 0; k < cuts.size(); ++k) {
    if (cuts[k] > 0) scenario.classes[k].capacity = static_cast<std::int64_t>(cuts[k]);
  }
  const bool is_shared = scenario.discipline == Discipline::processor_sharing;
  servers = static_cast<std::size_t>(is_shared ? unlimited_servers : scenario.servers);
  for (std::uint32_t k = 0; k < scenario.classes.size(); ++k) {
    ClassModel& model = classes.emplace_back(class_model(scenario, k));
    model.is_cut = !cuts.empty() && cuts[k] > 0;
    model.tells_who_has_begun = wants_waits || model.can_leave_waiting ||
                                !model.can_be_interrupted ||
                                scenario.preemption.service == ServiceRule::loss;
    if (!has_switches) continue;
    if (!scenario.classes[k].switchover_from.empty()) remembers_last_class = true;
    if (is_idle_class(scenario, k)) idle_class = k;
  }
}

double Model::held_volume(const State& state, std::size_t k) const {
  const ClassState& of_class = state.classes[k];
  double held = 0;
  for (const Line* line : {&of_class.serving, &of_class.interrupted, &of_class.waiting}) {
    for (const auto& [customer, count] : line->runs()) {
      held += count * classes[k].volumes[customer.volume].value;
    }
  }
  return held;
}

double Model::held_volume(const State& state) const {
  double held = 0;
  for (std::size_t k = 0; k < classes.size(); ++k) held += held_volume(state, k);
  return held;
}

}  // namespace switchq::analytic::markov
