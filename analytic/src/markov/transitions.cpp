#include "markov/transitions.hpp"

#include <map>
#include <utility>

#include "common/room.hpp"

namespace switchq::analytic::markov {
namespace {

void set_phase(Line& line, std::size_t position, std::uint32_t phase) {
  Customer customer = line.take(position);
  customer.phase = phase;
  line.insert(position, customer);
}

}  // namespace

Transitions::Transitions(const Model& model) : model_(model), arrivals_(model.scenario) {
  for (const auto& customers : model.classes) {
    const std::vector<Atom>& volumes = customers.volumes;
    auto& tails = volume_tails_.emplace_back(volumes.size() + 1);
    for (std::size_t i = volumes.size(); i-- > 0;) {
      tails[i] = {tails[i + 1].probability + volumes[i].probability,
                  tails[i + 1].volume + volumes[i].probability * volumes[i].value};
    }
  }
}

// From any state the system can drain, admit a customer of some class, and drain again.
State Transitions::recurrent_state() const {
  std::uint32_t k = 0;
  while (k + 1 < model_.classes.size() && model_.classes[k].room == 0) ++k;
  State state{arrivals_.phase_after_arrival(k), {}, std::vector<ClassState>(model_.classes.size())};
  if (model_.has_switches && model_.scenario.idle.rule != IdleRule::reset) {
    finish_switch(model_, state, model_.idle_class == unset ? k : model_.idle_class);
  }
  return state;
}

const std::vector<Flows>& Transitions::expand(const State& state, const Visitor& visit) {
  flows_.assign(model_.classes.size(), {});
  add_arrivals(state, visit);
  for (std::size_t k = 0; k < model_.classes.size(); ++k) {
    add_services(state, k, visit);
    add_abandonments(state, k, visit);
  }
  add_switch(state, visit);
  return flows_;
}

void Transitions::add_arrivals(const State& state, const Visitor& visit) {
  at_arrival_ = state;
  for (const Step& move : arrivals_.moves(state.arrival_phase)) {
    at_arrival_.arrival_phase = move.phase;
    emit(at_arrival_, move.weight, visit);
  }
  for (std::size_t k = 0; k < model_.classes.size(); ++k) {
    const std::size_t present = state.classes[k].present();
    for (const Step& arrival : arrivals_.arrivals(k, state.arrival_phase, present)) {
      at_arrival_.arrival_phase = arrival.phase;
      if (model_.scenario.classes[k].batch) {
        add_batch(at_arrival_, k, arrival.weight, visit);
      } else {
        offer(at_arrival_, k, arrival.weight, visit);
      }
    }
  }
}

// The customers come in turn. Equal outcomes are merged after each, or their number would grow
// exponentially with the size of the batch.
void Transitions::add_batch(const State& state, std::size_t k, double rate, const Visitor& visit) {
  const std::vector<Atom>& sizes = model_.classes[k].batches;
  std::vector<double> at_least(sizes.size() + 1);
  for (std::size_t i = sizes.size(); i-- > 0;) at_least[i] = at_least[i + 1] + sizes[i].probability;

  // The chance of each outcome of the first `offered` customers.
  std::map<State, double> reached = {{state, 1}};
  double offered = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const double going_on = rate * at_least[i];
    while (offered < sizes[i].value) {
      std::map<State, double> after;
      const Visitor collect = [&](const State& next, double flow) {
        after[next] += flow / going_on;
      };
      bool has_room = false;
      for (const auto& [before, chance] : reached) {
        has_room = offer(before, k, going_on * chance, collect) || has_room;
      }
      reached = std::move(after);
      ++offered;
      if (has_room) continue;
      // All the others are refused too.
      for (const auto& [full, chance] : reached) {
        offer(full, k, going_on * chance * (sizes[i].value - offered), {});
      }
      offered = sizes[i].value;
    }
    for (const auto& [next, chance] : reached) {
      if (visit) visit(next, rate * sizes[i].probability * chance);
    }
  }
}

bool Transitions::offer(const State& state, std::size_t k, double rate, const Visitor& visit) {
  const ClassModel& of_class = model_.classes[k];
  Flows& flows = flows_[k];
  // Volumes ascend, so after the first that is refused all are.
  std::uint32_t size = 0;
  for (; size < of_class.volumes.size(); ++size) {
    next_ = state;
    const auto pushed_out = admit(model_, next_, k, {size});
    if (!pushed_out) break;
    const double flow = rate * of_class.volumes[size].probability;
    for (const Casualty& casualty : *pushed_out) count_casualty(&Flows::pushed_out, casualty, flow);
    if (const auto lost = assign_servers(model_, next_)) count_casualty(&Flows::lost, *lost, flow);
    flows.admitted += flow;
    if (!next_.classes[k].waiting.empty()) flows.delayed += flow;
    emit(next_, flow, visit);
  }
  const VolumeTail refused = volume_tails_[k][size];
  flows.offered_volume += rate * volume_tails_[k][0].volume;
  if (of_class.is_cut && static_cast<double>(state.classes[k].present()) == of_class.room) {
    flows.cut_off += rate;
  } else {
    flows.refused += rate * refused.probability;
    flows.lost_volume += rate * refused.volume;
  }
  if (refused.probability > 0) {  // the arrival process moves on all the same
    next_ = state;
    emit(next_, rate * refused.probability, visit);
  }
  return size > 0;
}

void Transitions::add_services(const State& state, std::size_t k, const Visitor& visit) {
  const ClassState& of_class = state.classes[k];
  if (of_class.serving.empty()) return;
  double speed = speed_with(model_.scenario.classes[k], of_class.present());
  if (model_.scenario.discipline == Discipline::processor_sharing) {
    std::size_t sharers = 0;
    for (const ClassState& any : state.classes) sharers += any.present();
    speed /= static_cast<double>(sharers);
  }
  std::size_t first = 0;
  for (const auto& [customer, count] : of_class.serving.runs()) {
    const Phase& phase = model_.classes[k].service.phases[customer.phase];
    // It matters which customer of a run moves on only if the order of the line does.
    const std::size_t places = model_.classes[k].can_be_interrupted ? count : 1;
    for (const Step& move : phase.moves) {
      for (std::size_t position = first; position < first + places; ++position) {
        next_ = state;
        set_phase(next_.classes[k].serving, position, move.phase);
        emit(next_, move.weight * speed * count / static_cast<double>(places), visit);
      }
    }
    if (const double rate = phase.exit_rate * speed * count; rate > 0) {
      flows_[k].served += rate;
      next_ = state;
      next_.classes[k].serving.take(first);
      assign_servers(model_, next_);
      emit(next_, rate, visit);
    }
    first += count;
  }
}

void Transitions::add_abandonments(const State& state, std::size_t k, const Visitor& visit) {
  if (model_.classes[k].abandonment_rate == 0) return;
  std::size_t first = 0;
  for (const Line::Run& run : state.classes[k].waiting.runs()) {
    const double rate = model_.classes[k].abandonment_rate * run.count;
    next_ = state;
    count_casualty(&Flows::abandoned, {k, next_.classes[k].waiting.take(first)}, rate);
    assign_servers(model_, next_);
    emit(next_, rate, visit);
    first += run.count;
  }
}

void Transitions::add_switch(const State& state, const Visitor& visit) {
  const std::uint32_t k = state.server.switching_to;
  if (k == unset) return;
  const Phase& phase = model_.classes[k].switches.phases[state.classes[k].switch_phase];
  next_ = state;
  for (const Step& move : phase.moves) {
    next_.classes[k].switch_phase = move.phase;
    emit(next_, move.weight, visit);
  }
  if (phase.exit_rate == 0) return;
  finish_switch(model_, next_, k);
  assign_servers(model_, next_);
  emit(next_, phase.exit_rate, visit);
}

// One event starts at most one time: a switch, or the service of the last in some line.
void Transitions::emit(State& next, double rate, const Visitor& visit) {
  ++outcomes_;
  if (!visit || rate == 0) return;
  const auto draw = [&](const std::vector<Step>& start, const auto& set_first_phase) {
    for (const Step& first : start) {
      if (start.size() == 1) {
        set_first_phase(next, first.phase);
        return emit(next, rate, visit);
      }
      State drawn = next;
      set_first_phase(drawn, first.phase);
      emit(drawn, rate * first.weight, visit);
    }
  };
  const std::uint32_t target = next.server.switching_to;
  if (target != unset && next.classes[target].switch_phase == unset) {
    return draw(switch_start(model_, next, target), [&](State& state, std::uint32_t phase) {
      state.classes[target].switch_phase = phase;
    });
  }
  for (std::size_t k = 0; k < next.classes.size(); ++k) {
    Line& serving = next.classes[k].serving;
    if (!serving.empty() && serving.runs().back().customer.phase == unset) {
      return draw(model_.classes[k].service.start, [&](State& state, std::uint32_t phase) {
        set_phase(state.classes[k].serving, serving.size() - 1, phase);
      });
    }
    if (!model_.classes[k].can_be_interrupted) serving.sort();
  }
  visit(next, rate);
}

void Transitions::count_casualty(double Flows::*way, Casualty casualty, double rate) {
  Flows& flows = flows_[casualty.customer_class];
  flows.*way += rate;
  flows.lost_volume +=
      rate * model_.classes[casualty.customer_class].volumes[casualty.customer.volume].value;
}

}  // namespace switchq::analytic::markov
