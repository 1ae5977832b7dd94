// The stationary sums, from the mean time that a busy period spends in each state.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

#include "common/stationary.hpp"
#include "matrix_transform/idle_states.hpp"
#include "matrix_transform/pass.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

struct LongRun {
  StationarySums sums;
  std::vector<IdleState> idle;
  /// Whether the time in some content was too small for the numbers used.
  bool has_underflow = false;
};

/// In doubles, which may throw `Overflow`, or `Wide`. The sums are against a unit of idle time, and
/// have no error yet.
template <class T>
LongRun long_run(const StateSpace& space, const SolveOptions& options, Pass& pass);

}  // namespace switchq::analytic::matrix
