// A search's conditions as single bounds, and how values stand to them.
#pragma once

#include <string>
#include <vector>

#include <switchq/scenario.hpp>

#include "study/threshold.hpp"

namespace switchq::studies {

struct Bound {
  Quantity quantity;
  double limit = 0;
  /// `at_most` if true, and otherwise `at_least`.
  bool is_upper = true;

  /// For a quantity that lies somewhere in `interval`.
  [[nodiscard]] Trial::Outcome outcome(Interval interval) const;

  /// By what factor a value misses the bound: at most 1 if it meets it. A lower bound on a
  /// probability counts as an upper bound on its complement, which is what falls exponentially.
  [[nodiscard]] double ratio(double value) const;
};

/// One for each `at_most` and each `at_least`.
std::vector<Bound> bounds_of(const Search& search);

/// All the paths that the search moves.
std::vector<std::string> paths_of(const Search& search);

/// Each of those paths with this value.
std::vector<Override> values_at(const Search& search, double value);

}  // namespace switchq::studies
