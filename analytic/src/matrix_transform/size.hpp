// How large a system is for the recursion, and whether it is within the limits.
#pragma once

#include <optional>
#include <string>

#include <switchq/scenario.hpp>

#include "matrix_transform/admission.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

/// In the units of `Pass::spend`: a minute or two.
inline constexpr double most_work = 2e10;

/// A state takes about a kilobyte.
inline constexpr double most_states = 200'000;

struct Size {
  /// Of one pass in doubles, for each stage of the switches and services.
  double work_per_stage = 0;
  /// Of the first two passes, if the tails of the times are short.
  double least_work = 0;
};

Size size_of(const StateSpace& space);

struct SizedSpace {
  /// Empty if the system is past a limit.
  std::optional<StateSpace> space;
  /// The size and, past a limit, that limit.
  std::string description;
};

/// The scenario and the rule must outlive the result.
SizedSpace sized_space(const Scenario& scenario, const Admission& admission);

}  // namespace switchq::analytic::matrix
