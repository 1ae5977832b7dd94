#include "markov/rules.hpp"

#include "common/room.hpp"

namespace switchq::analytic::markov {

Rules::Rules(const Scenario& scenario) : scenario_(scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    Volumes& volumes = volumes_.emplace_back();
    volumes.atoms = counted_volumes(scenario, k);
    volumes.can_enter = class_room(scenario, k) > 0;
    volumes.from.resize(volumes.atoms.size() + 1);
    for (std::size_t i = volumes.atoms.size(); i-- > 0;) {
      volumes.from[i] = volumes.from[i + 1] + volumes.atoms[i].probability;
    }
    std::vector<double> fitting;
    for (const Atom& atom : volumes.atoms) {
      if (atom.value <= volume_room(scenario)) fitting.push_back(atom.value);
    }
    queues_.emplace_back(std::move(fitting));
  }
}

const std::vector<Activity>& Rules::expand(const State& state, const Visitor& visit) {
  visit_ = &visit;
  activities_.assign(queues_.size(), {});
  const std::size_t total = present(state);
  const double held = held_volume(state);
  for (std::size_t k = 0; k < queues_.size(); ++k) arrive(state, k, total, held);
  work(state);
  return activities_;
}

std::size_t Rules::present(const State& state) const {
  std::size_t total = 0;
  for (std::size_t k = 0; k < queues_.size(); ++k) total += present(state, k);
  return total;
}

double Rules::held_volume(const State& state) const {
  double held = 0;
  for (std::size_t k = 0; k < queues_.size(); ++k) held += queues_[k].held(state.classes[k].queue);
  return held;
}

std::size_t Rules::queue_steps() const {
  std::size_t steps = 0;
  for (const Queues& queues : queues_) steps += queues.steps();
  return steps;
}

void Rules::remove(State& state, std::size_t k, std::size_t position) {
  state.classes[k].queue = queues_[k].without(state.classes[k].queue, position);
}

void Rules::arrive(const State& state, std::size_t k, std::size_t total, double held) {
  const CustomerClass& customers = scenario_.classes[k];
  const Volumes& volumes = volumes_[k];
  const double rate = arrival_rate_with(customers, present(state, k));
  if (rate == 0) return;

  const bool has_place = volumes.can_enter &&
                         scenario_.capacity != static_cast<std::int64_t>(total) &&
                         customers.capacity != static_cast<std::int64_t>(present(state, k));
  const double room = volume_room(scenario_);
  std::uint32_t size = 0;
  for (; has_place && size < volumes.atoms.size(); ++size) {
    const auto [volume, probability] = volumes.atoms[size];
    if (held + volume > room) break;
    next_ = state;
    next_.classes[k].queue = queues_[k].with_last(state.classes[k].queue, size);
    activities_[k].admitted += rate * probability;
    admit(next_, k, rate * probability);
  }
  activities_[k].refused = rate * volumes.from[size];
}

}  // namespace switchq::analytic::markov
