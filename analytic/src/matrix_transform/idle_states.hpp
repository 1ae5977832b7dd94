// The empty system: which phase it is in, and which class the server faces, as busy periods start.
#pragma once

#include <cstddef>
#include <vector>

#include "common/wide.hpp"
#include "matrix_transform/levels.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

struct IdleState {
  /// A state of the empty system.
  std::size_t state = 0;
  /// The number of classes if the server faces none.
  std::size_t faced = 0;
  /// Its share of the idle time.
  double share = 0;
};

/// For levels at s = 0, in doubles or `Wide`.
template <class T>
std::vector<IdleState> idle_states(const StateSpace& space, const Levels<T>& levels);

/// Adds to one lane the rates at which an idle state starts busy periods, times `factor`.
template <class T>
void add_first_calls(const StateSpace& space, const IdleState& idle, double factor,
                     std::size_t lane, Calls<T>& calls) {
  for (const Move& move : space.moves(idle.state)) {
    if (move.admitted == space.classes()) continue;
    Flow<T>& flow = move.admitted == idle.faced ? calls.faced : calls.unfaced;
    flow.resize(space.size());
    flow[move.to].set(lane, flow[move.to][lane] + factor * move.rate);
  }
}

}  // namespace switchq::analytic::matrix
