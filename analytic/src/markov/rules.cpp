#include "markov/rules.hpp"

#include <algorithm>

#include "common/room.hpp"

namespace switchq::analytic::markov {
namespace {

bool class_allows(const Model& model, const State& state, std::size_t k, double volume) {
  const CustomerClass& customers = model.scenario.classes[k];
  return model.classes[k].room > 0 &&
         static_cast<double>(state.classes[k].present()) < places_in(customers.capacity) &&
         model.held_volume(state, k) + volume <= with_slack(customers.volume_limit) &&
         model.held_volume(state) + volume <= with_slack(customers.volume_threshold);
}

bool system_allows(const Model& model, const State& state, double volume) {
  std::size_t present = 0;
  for (const ClassState& of_class : state.classes) present += of_class.present();
  return static_cast<double>(present) < places_in(model.scenario.capacity) &&
         model.held_volume(state) + volume <= volume_room(model.scenario);
}

/// A switch to a class that has become empty is dropped, and so is one made ahead in vain.
void drop_needless_switches(State& state) {
  for (std::uint32_t k = 0; k < state.classes.size(); ++k) {
    if (state.classes[k].needs_server()) continue;
    state.classes[k].switch_phase = unset;
    if (state.server.switching_to == k) state.server.switching_to = unset;
  }
}

/// The highest class with a customer who has no server, or with a switch owed.
std::uint32_t next_class(const State& state) {
  for (std::uint32_t k = 0; k < state.classes.size(); ++k) {
    const ClassState& of_class = state.classes[k];
    if (of_class.present() > of_class.serving.size() || of_class.is_owed_switch) return k;
  }
  return unset;
}

/// The lowest class in service if all servers are busy, and otherwise none.
std::uint32_t class_on_last_server(const Model& model, const State& state) {
  std::size_t busy = 0;
  for (std::uint32_t k = 0; k < state.classes.size(); ++k) {
    busy += state.classes[k].serving.size();
    if (busy == model.servers) return k;
  }
  return unset;
}

/// Takes the server from the customer of class k who started last. Returns that one if it is lost.
std::optional<Casualty> interrupt_service(const Model& model, ClassState& of_class, std::size_t k) {
  const ServiceRule rule = model.scenario.preemption.service;
  Customer customer = of_class.serving.take_back();
  if (rule == ServiceRule::loss) {
    of_class.is_owed_switch = model.has_switches;
    return Casualty{k, customer};
  }
  if (rule != ServiceRule::resume || model.classes[k].is_fresh_service(customer.phase)) {
    customer.phase = unset;
  }
  const bool is_as_new = customer.phase == unset && of_class.interrupted.empty() &&
                         !model.classes[k].tells_who_has_begun;
  (is_as_new ? of_class.waiting : of_class.interrupted).push_front(customer);
  return std::nullopt;
}

void interrupt_switch(const Model& model, State& state) {
  const std::uint32_t k = state.server.switching_to;
  std::uint32_t& phase = state.classes[k].switch_phase;
  if (model.scenario.preemption.switchover == SwitchRule::repeat ||
      model.classes[k].is_fresh_switch(phase)) {
    phase = unset;
  }
}

/// Whether the server faces class k at once. If not, it is switching to it.
bool turn_to(const Model& model, State& state, std::uint32_t k) {
  ServerState& server = state.server;
  if (!model.has_switches || server.facing == k) return true;
  if (server.switching_to == k) return false;
  if (server.switching_to != unset) interrupt_switch(model, state);
  server.facing = unset;
  server.switching_to = k;
  if (state.classes[k].switch_phase != unset || !switch_start(model, state, k).empty())
    return false;
  finish_switch(model, state, k);
  return true;
}

void start_service(ClassState& of_class) {
  Line& line = of_class.interrupted.empty() ? of_class.waiting : of_class.interrupted;
  if (!line.empty()) of_class.serving.push_back(line.take_front());
}

void follow_idle_rule(const Model& model, State& state) {
  if (!model.has_switches) return;
  switch (model.scenario.idle.rule) {
    case IdleRule::reset:
      state.server = {};
      break;
    case IdleRule::stay:
      break;
    case IdleRule::switch_to:
      turn_to(model, state, model.idle_class);
      break;
  }
}

/// Customers who are sure to stay call for the switch anyway, so this saves states.
void forget_implied_debts(const Model& model, State& state) {
  for (std::size_t k = 0; k < state.classes.size(); ++k) {
    ClassState& of_class = state.classes[k];
    if (of_class.present() > 0 && !model.classes[k].can_leave_waiting) {
      of_class.is_owed_switch = false;
    }
  }
}

}  // namespace

std::optional<std::vector<Casualty>> admit(const Model& model, State& state, std::size_t k,
                                           Customer newcomer) {
  const double volume = model.classes[k].volumes[newcomer.volume].value;
  if (!class_allows(model, state, k, volume)) return std::nullopt;
  std::vector<Casualty> pushed_out;
  std::size_t lowest = state.classes.size() - 1;
  while (!system_allows(model, state, volume)) {
    while (lowest > k && state.classes[lowest].waiting.empty()) --lowest;
    if (!model.scenario.push_out || lowest == k) return std::nullopt;
    pushed_out.push_back({lowest, state.classes[lowest].waiting.take_back()});
  }
  state.classes[k].waiting.push_back(newcomer);
  return pushed_out;
}

std::optional<Casualty> assign_servers(const Model& model, State& state) {
  drop_needless_switches(state);
  std::optional<Casualty> lost;
  for (std::uint32_t k = next_class(state); k != unset; k = next_class(state)) {
    if (const std::uint32_t lowest = class_on_last_server(model, state); lowest != unset) {
      if (lowest <= k || !model.classes[lowest].can_be_interrupted) break;
      lost = interrupt_service(model, state.classes[lowest], lowest);
    }
    if (!turn_to(model, state, k)) break;
    start_service(state.classes[k]);
  }
  forget_implied_debts(model, state);
  if (!state.is_busy()) follow_idle_rule(model, state);
  return lost;
}

void finish_switch(const Model& model, State& state, std::uint32_t k) {
  state.server = {.facing = k, .last_faced = model.remembers_last_class ? k : unset};
  state.classes[k].switch_phase = unset;
  state.classes[k].is_owed_switch = false;
}

const std::vector<Step>& switch_start(const Model& model, const State& state, std::size_t k) {
  const auto& starts = model.classes[k].switches.starts;
  return starts[std::min<std::size_t>(state.server.last_faced, starts.size() - 1)];
}

}  // namespace switchq::analytic::markov
