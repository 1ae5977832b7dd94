#include "markov/state_space.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "common/assumptions.hpp"

namespace switchq::analytic::markov {
namespace {

/// Keeps the chain within about 250 MB.
constexpr std::size_t transition_limit = 20'000'000;
/// Batches work out many outcomes on the way to each transition.
constexpr std::size_t outcome_limit = 3 * transition_limit;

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

StateSpace explore(Transitions& transitions, const SolveOptions& options) {
  const State origin = transitions.recurrent_state();
  StateSpace space{origin, StateIndex(origin.classes.size())};
  Chain& chain = space.chain;
  chain.classes = origin.classes.size();
  transitions.expand(origin, [&](const State& next, double rate) {
    if (next == origin) return;
    const int number = space.states.number_of(next);
    space.entry_rates.resize(space.states.size());
    space.entry_rates[number] += rate;
  });

  State state;
  std::vector<std::pair<int, double>> row;
  const Transitions::Visitor record = [&](const State& next, double rate) {
    if (next == origin) {
      chain.exit_rates.back() += rate;
    } else if (next != state) {
      row.emplace_back(space.states.number_of(next), rate);
    }
  };
  for (std::size_t i = 0; i < space.states.size() && space.failure.empty(); ++i) {
    space.states.read(i, state);
    for (const ClassState& of_class : state.classes) {
      chain.counts.push_back(static_cast<std::uint32_t>(of_class.present()));
    }
    chain.arrival_phases.push_back(state.arrival_phase);
    chain.exit_rates.push_back(0);
    row.clear();
    transitions.expand(state, record);
    append_row(chain, row);
    if (is_interrupted(options)) space.failure = "interrupted";
    if (chain.targets.size() > transition_limit || transitions.outcomes() > outcome_limit) {
      space.failure =
          fmt::format("the chain has over {} states and passes the limit of {} transitions", i,
                      transition_limit);
    }
  }
  space.entry_rates.resize(space.states.size());
  return space;
}

Chain restricted(const Chain& chain, const std::vector<bool>& kept) {
  std::vector<int> numbers(chain.size());
  for (std::size_t i = 1; i < chain.size(); ++i)
    numbers[i] = numbers[i - 1] + (kept[i - 1] ? 1 : 0);
  Chain part{.classes = chain.classes};
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (!kept[state]) continue;
    part.exit_rates.push_back(chain.exit_rates[state]);
    for (int i = chain.row_starts[state]; i < chain.row_starts[state + 1]; ++i) {
      if (kept[chain.targets[i]]) {
        part.targets.push_back(numbers[chain.targets[i]]);
        part.rates.push_back(chain.rates[i]);
      } else {
        part.exit_rates.back() += chain.rates[i];
      }
    }
    part.row_starts.push_back(static_cast<int>(part.targets.size()));
    const std::uint32_t* counts = &chain.counts[state * chain.classes];
    part.counts.insert(part.counts.end(), counts, counts + chain.classes);
    part.arrival_phases.push_back(chain.arrival_phases[state]);
  }
  return part;
}

}  // namespace switchq::analytic::markov
