// What a method tells the table of methods about itself.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

#include "internal/features.hpp"

namespace switchq::analytic {

using scenarios::Feature;
using scenarios::Features;
using scenarios::features_of;

/// Every function takes a resolved scenario that has only supported features.
struct MethodDescription {
  Method method = Method::automatic;
  /// A scenario with any other feature is refused.
  Features features;
  /// Those that it gives for at least some systems.
  std::vector<Metric> metrics;
  /// What it needs besides, such as certain distributions or a size within its limit.
  Applicability (*conditions)(const Scenario&) = nullptr;
  /// For a scenario that meets the conditions. It may give more rows than were asked for. No rows
  /// and a note mean that it gave up.
  Solution (*solve)(const Scenario&, const SolveOptions&) = nullptr;
  /// Whether adding to the rows of another method is worth doing unasked; always, if null.
  bool (*is_quick)(const Scenario&) = nullptr;
  /// `auto` never takes an approximation.
  bool is_exact = true;
};

/// Checks the features, and then the conditions.
Applicability applicability(const MethodDescription& description, const Scenario& scenario);

}  // namespace switchq::analytic
