// One server with priorities, switchovers and phase-type times.
#include <algorithm>

#include "common/phases.hpp"
#include "common/room.hpp"
#include "markov/rules.hpp"

namespace switchq::analytic::markov {
namespace {

/// The phases of all the switches to one class, side by side, so that a frozen phase also tells
/// which distribution it came from.
struct Switches {
  std::vector<Phase> phases;
  /// By the class last faced, and for none at the end. Empty for a switch that takes no time.
  std::vector<std::vector<Step>> starts;

  std::vector<Step> add(const Distribution& distribution) {
    Phases added = phases_of(distribution);
    const auto offset = static_cast<std::uint32_t>(phases.size());
    for (Phase& phase : added.phases) {
      for (Step& move : phase.moves) move.phase += offset;
      phases.push_back(std::move(phase));
    }
    for (Step& start : added.start) start.phase += offset;
    return added.start;
  }
};

Switches switches_to(const CustomerClass& customers, const Scenario& scenario) {
  Switches switches;
  const std::vector<Step> usual = switches.add(customers.switchover);
  for (const CustomerClass& last : scenario.classes) {
    const auto special = customers.switchover_from.find(last.name);
    switches.starts.push_back(
        special == customers.switchover_from.end() ? usual : switches.add(special->second));
  }
  switches.starts.push_back(usual);
  return switches;
}

/// The private steps take a state on from some moment within a transition to where time passes
/// again, and emit what they reach.
class OneServer final : public Rules {
 public:
  explicit OneServer(const Scenario& system) : Rules(system) {
    for (std::size_t k = 0; k < system.classes.size(); ++k) {
      const CustomerClass& customers = system.classes[k];
      const bool can_enter = class_room(system, k) > 0;
      services_.push_back(can_enter ? phases_of(customers.service) : Phases{});
      switches_.push_back(can_enter ? switches_to(customers, system) : Switches{});
      remembers_ = remembers_ || !customers.switchover_from.empty();
    }
  }

 private:
  void admit(State& next, std::size_t k, double rate) override {
    next.classes[k].is_owed_switch = false;  // the customer calls for that switch anyway
    const ServerState server = next.server;
    if (server.active != unset) {
      const bool is_protected =
          server.is_serving && scenario().preemption.service == ServiceRule::none;
      if (k >= server.active || is_protected) return emit(next, rate);
      interrupt(next, rate);
    }
    turn(next, rate);
  }

  void work(const State& state) override {
    const std::size_t k = state.server.active;
    if (k == unset) return;
    if (state.server.is_serving) {
      const double speed = speed_with(scenario().classes[k], present(state, k));
      const Phase& phase = services_[k].phases[state.classes[k].service];
      activity(k).serving = 1;
      activity(k).served = phase.exit_rate * speed;
      if (advance(state, &ClassState::service, phase, speed))
        end_service(next_, activity(k).served);
    } else {
      const Phase& phase = switches_[k].phases[state.classes[k].switch_phase];
      activity(k).switching = 1;
      if (advance(state, &ClassState::switch_phase, phase, 1)) end_switch(next_, phase.exit_rate);
    }
  }

  /// Emits the moves to other phases. If the time can also end, leaves `next_` just after its end.
  bool advance(const State& state, std::uint32_t ClassState::*clock, const Phase& phase,
               double speed) {
    next_ = state;
    std::uint32_t& position = next_.classes[state.server.active].*clock;
    for (const Step& move : phase.moves) {
      position = move.phase;
      emit(next_, move.weight * speed);
    }
    position = unset;
    return phase.exit_rate > 0;
  }

  void interrupt(State& state, double rate) {
    const std::size_t k = state.server.active;
    ClassState& interrupted = state.classes[k];
    const Preemption rules = scenario().preemption;
    if (!state.server.is_serving) {
      const bool is_fresh = scenario().classes[k].switchover_from.empty() &&
                            is_only_start(interrupted.switch_phase, switches_[k].starts.back());
      if (rules.switchover == SwitchRule::repeat || is_fresh) interrupted.switch_phase = unset;
      return;
    }
    if (rules.service != ServiceRule::resume ||
        is_only_start(interrupted.service, services_[k].start)) {
      interrupted.service = unset;
    }
    if (rules.service == ServiceRule::loss) {
      remove(state, k, 0);
      interrupted.is_owed_switch = present(state, k) == 0;
      activity(k).lost += rate;
    }
  }

  void end_service(State& state, double rate) {
    remove(state, state.server.active, 0);
    if (highest_waiting(state) == state.server.active) return start_service(state, rate);
    turn(state, rate);
  }

  /// Leaves whatever the server faces, for the highest class that needs it.
  void turn(State& state, double rate) {
    const std::uint32_t k = highest_waiting(state);
    state.server.active = k;
    state.server.is_serving = false;
    if (k == unset) {
      state.server.last_faced = unset;
      return emit(state, rate);
    }
    const auto& starts = switches_[k].starts;
    const auto& start = starts[std::min<std::size_t>(state.server.last_faced, starts.size() - 1)];
    if (state.classes[k].switch_phase == unset && start.empty()) return end_switch(state, rate);
    start_or_resume(state, state.classes[k].switch_phase, start, rate);
  }

  void end_switch(State& state, double rate) {
    const std::uint32_t k = state.server.active;
    state.classes[k].is_owed_switch = false;
    if (remembers_) state.server.last_faced = k;
    if (present(state, k) > 0) return start_service(state, rate);
    turn(state, rate);
  }

  void start_service(State& state, double rate) {
    const std::size_t k = state.server.active;
    state.server.is_serving = true;
    start_or_resume(state, state.classes[k].service, services_[k].start, rate);
  }

  /// `position` is a member of `state`.
  void start_or_resume(const State& state, std::uint32_t& position, const std::vector<Step>& start,
                       double rate) const {
    if (position != unset) return emit(state, rate);
    for (const Step& first : start) {
      position = first.phase;
      emit(state, rate * first.weight);
    }
  }

  /// A time frozen in such a phase is as good as not begun, which saves states.
  static bool is_only_start(std::uint32_t phase, const std::vector<Step>& start) {
    return start.size() == 1 && start[0].phase == phase;
  }

  static std::uint32_t highest_waiting(const State& state) {
    for (std::uint32_t k = 0; k < state.classes.size(); ++k) {
      if (state.classes[k].queue != 0 || state.classes[k].is_owed_switch) return k;
    }
    return unset;
  }

  std::vector<Phases> services_;
  std::vector<Switches> switches_;
  bool remembers_ = false;
  State next_;
};

}  // namespace

std::unique_ptr<Rules> one_server_rules(const Scenario& scenario) {
  return std::make_unique<OneServer>(scenario);
}

}  // namespace switchq::analytic::markov
