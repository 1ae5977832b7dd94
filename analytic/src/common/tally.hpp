// The stationary sums that depend only on the numbers present and the volume held.
#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include <switchq/solve.hpp>

#include "common/stationary.hpp"

namespace switchq::analytic {

/// Adds up the numbers, their distributions and the volume of `StationarySums`, state by state.
class StateTally {
 public:
  /// The scenario must outlive the object.
  StateTally(const Scenario& scenario, const SolveOptions& options);

  /// `held_volume` is that of the classes for which `counts_volume` holds.
  void add(const std::vector<std::size_t>& counts, double held_volume, Wide weight);

  /// For the caller to fill in the rest.
  StationarySums& sums() { return sums_; }

  /// The law of the volume is left out if it is not wanted, or if volumes that count against no
  /// limit are continuous, bear on the service, or take too long to convolve.
  StationarySums finish();

 private:
  void add_volume_law();

  const Scenario& scenario_;
  StationarySums sums_;
  bool wants_volume_law_;
  std::map<std::vector<std::size_t>, Wide> joint_pmf_;
  std::map<std::pair<std::vector<std::size_t>, double>, Wide> by_counts_and_volume_;
};

}  // namespace switchq::analytic
