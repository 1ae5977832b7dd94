// The size of a chain, without building it.
#pragma once

#include "markov/model.hpp"

namespace switchq::analytic::markov {

struct StateCount {
  /// Besides the origin. May include some that cannot be reached.
  double states = 0;
  /// The count was cut short above `state_limit`.
  bool is_lower_bound = false;
};

/// For a model whose rooms are all bounded.
StateCount count_states(const Model& model);

}  // namespace switchq::analytic::markov
