#include "markov/state_space.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "common/assumptions.hpp"

namespace switchq::analytic::markov {
namespace {

constexpr std::size_t transition_limit = 20'000'000;

std::uint64_t mixed(std::uint64_t hash, std::uint64_t high, std::uint64_t low) {
  hash = (hash ^ (high << 32 | low)) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

void append_row(Chain& chain, std::vector<std::pair<int, double>>& row) {
  std::ranges::sort(row);
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (i == 0 || row[i].first != row[i - 1].first) {
      chain.targets.push_back(row[i].first);
      chain.rates.push_back(0);
    }
    chain.rates.back() += row[i].second;
  }
  chain.row_starts.push_back(static_cast<int>(chain.targets.size()));
}

}  // namespace

std::size_t StateIndex::slot_of(const ServerState& server, const ClassState* classes) const {
  std::uint64_t hash = mixed(server.is_serving ? 256 : 0, server.active, server.last_faced);
  for (const ClassState* next = classes; next != classes + classes_; ++next) {
    hash = mixed(mixed(hash, next->service, next->queue), next->is_owed_switch, next->switch_phase);
  }
  for (;; ++hash) {
    const std::size_t slot = hash & (slots_.size() - 1);
    const int number = slots_[slot];
    if (number < 0 ||
        (servers_[number] == server &&
         std::equal(classes, classes + classes_, &class_states_[number * classes_]))) {
      return slot;
    }
  }
}

int StateIndex::number_of(const State& state) {
  if (2 * size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), -1);
    for (std::size_t i = 0; i < size(); ++i) {
      slots_[slot_of(servers_[i], &class_states_[i * classes_])] = static_cast<int>(i);
    }
  }
  int& number = slots_[slot_of(state.server, state.classes.data())];
  if (number < 0) {
    number = static_cast<int>(size());
    servers_.push_back(state.server);
    class_states_.insert(class_states_.end(), state.classes.begin(), state.classes.end());
  }
  return number;
}

void StateIndex::read(std::size_t number, State& state) const {
  state.server = servers_[number];
  const ClassState* first = &class_states_[number * classes_];
  state.classes.assign(first, first + classes_);
}

StateSpace explore(Rules& rules, const SolveOptions& options) {
  const State idle = rules.idle();
  StateSpace space{StateIndex(idle.classes.size())};
  Chain& chain = space.chain;
  chain.classes = idle.classes.size();
  rules.expand(idle, [&](const State& next, double rate) {
    const int number = space.states.number_of(next);
    space.entry_rates.resize(space.states.size());
    space.entry_rates[number] += rate;
  });

  State state;
  std::vector<std::pair<int, double>> row;
  const Rules::Visitor record = [&](const State& next, double rate) {
    if (next == idle) {
      chain.exit_rates.back() += rate;
    } else if (next != state) {
      row.emplace_back(space.states.number_of(next), rate);
    }
  };
  for (std::size_t i = 0; i < space.states.size() && space.failure.empty(); ++i) {
    space.states.read(i, state);
    for (std::size_t k = 0; k < chain.classes; ++k) {
      chain.counts.push_back(static_cast<std::uint32_t>(rules.present(state, k)));
    }
    chain.exit_rates.push_back(0);
    row.clear();
    rules.expand(state, record);
    append_row(chain, row);
    if (is_interrupted(options)) space.failure = "interrupted";
    if (std::max(chain.targets.size(), rules.queue_steps() / 2) > transition_limit) {
      space.failure =
          fmt::format("the chain has over {} states and passes the limit of {} transitions", i,
                      transition_limit);
    }
  }
  space.entry_rates.resize(space.states.size());
  return space;
}

}  // namespace switchq::analytic::markov
