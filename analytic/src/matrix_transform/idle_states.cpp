#include "matrix_transform/idle_states.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace switchq::analytic::matrix {
namespace {

/// The stationary law of a small chain, by the state reduction of Grassmann, Taksar and Heyman. Its
/// one closed class need not hold state 0.
std::vector<double> stationary_shares(std::vector<std::vector<Wide>> rates) {
  std::size_t root = rates.size() - 1;
  for (; root > 0; --root) {
    Wide leaving;
    for (std::size_t to = 0; to < root; ++to) leaving += rates[root][to];
    if (leaving.is_zero()) break;  // the earlier states are never seen again
    for (std::size_t from = 0; from < root; ++from) {
      const Wide via = rates[from][root] = rates[from][root] / leaving;
      for (std::size_t to = 0; to < root; ++to) rates[from][to] += via * rates[root][to];
    }
  }
  std::vector<Wide> weights(rates.size());
  weights[root] = 1;
  for (std::size_t to = root + 1; to < rates.size(); ++to) {
    for (std::size_t from = root; from < to; ++from) weights[to] += weights[from] * rates[from][to];
  }
  const Wide total = std::accumulate(weights.begin(), weights.end(), Wide{});
  std::vector<double> shares(weights.size());
  std::ranges::transform(weights, shares.begin(), [&](Wide part) { return ratio(part, total); });
  return shares;
}

}  // namespace

template <class T>
std::vector<IdleState> idle_states(const StateSpace& space, const Levels<T>& levels) {
  const std::size_t phases = space.phases();
  std::vector<IdleState> states;
  // For each of those, the state in which the busy period before it ends.
  std::vector<std::size_t> endings;
  for (std::size_t k = 0; k < space.classes(); ++k) {
    if (!(space.stays() ? space.can_enter(k) : k == 0)) continue;
    for (std::size_t phase = 0; phase < phases; ++phase) {
      states.push_back({space.empty() + phase, space.stays() ? k : space.classes(), 1});
      endings.push_back(space.emptied(k) + phase);
    }
  }
  if (states.size() <= 1) return states;

  // The chain of the idle states, with each busy period shrunk to an instant.
  std::vector rates(states.size(), std::vector<Wide>(states.size()));
  for (std::size_t first = 0; first < states.size(); first += lane_count) {
    const std::size_t end = std::min(first + lane_count, states.size());
    Calls<T> calls;
    for (std::size_t from = first; from < end; ++from) {
      add_first_calls(space, states[from], 1, from - first, calls);
      for (const Move& move : space.moves(states[from].state)) {
        if (move.admitted < space.classes()) continue;
        rates[from][from + move.to - states[from].state] += move.rate;
      }
    }
    Flow<T> ended = levels.cleared_above(space.classes(), std::move(calls)).unfaced;
    ended.resize(space.empty() + phases);
    for (std::size_t from = first; from < end; ++from) {
      for (std::size_t to = 0; to < states.size(); ++to) {
        rates[from][to] += ended[endings[to]][from - first];
      }
    }
  }
  const std::vector<double> shares = stationary_shares(std::move(rates));
  for (std::size_t i = 0; i < states.size(); ++i) states[i].share = shares[i];
  return states;
}

template std::vector<IdleState> idle_states(const StateSpace&, const Levels<double>&);
template std::vector<IdleState> idle_states(const StateSpace&, const Levels<Wide>&);

}  // namespace switchq::analytic::matrix
