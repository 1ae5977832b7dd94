// Where the rooms of the two classes can be cut off.
#pragma once

#include <switchq/scenario.hpp>

namespace switchq::analytic::brandwajn {

inline constexpr double level_length_limit = 1e6;

/// A room is cut off where the probability of the states beyond it falls below this.
inline constexpr double negligible = 1e-40;

/// How much of the two rooms has to be solved.
struct Extent {
  double high = 0;
  /// Approximate where the room is cut off, since the levels themselves show where to stop.
  double low = 0;
  /// Of a room that is cut off: the ratio of successive probabilities far out.
  double high_decay = 0;
  double low_decay = 0;
  std::size_t stable_classes = 2;
};

Extent extent_of(const Scenario& scenario);

/// The number of customers from which a class's rates stay as they are.
std::size_t last_change(const CustomerClass& customers);

}  // namespace switchq::analytic::brandwajn
