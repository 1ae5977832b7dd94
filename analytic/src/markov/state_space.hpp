// The states that can be reached, and the chain on them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <switchq/solve.hpp>

#include "markov/chain.hpp"
#include "markov/state.hpp"
#include "markov/transitions.hpp"

namespace switchq::analytic::markov {

/// Empirical: such a chain takes up to a minute and 1 GB.
inline constexpr double state_limit = 500'000;

/// The chain starts afresh at each visit to one recurrent state, the origin. So the mean times
/// between two visits that it spends in the other states are their stationary weights.
struct StateSpace {
  State origin;
  /// All the others. The chain on them exits to the origin.
  StateIndex states;
  Chain chain;
  /// The rate from the origin to each state.
  std::vector<double> entry_rates;
  /// Why the chain is incomplete; empty if it is whole.
  std::string failure;
};

StateSpace explore(Transitions& transitions, const SolveOptions& options);

/// The chain on the states that are `kept`, in their order.
Chain restricted(const Chain& chain, const std::vector<bool>& kept);

}  // namespace switchq::analytic::markov
