// P(X > x) for a phase-type distribution.
#pragma once

#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::sim {

/// A general matrix exponential is precise only relative to its norm, and would be too slow to take
/// at every event. This adds nothing but positive terms, from powers that are computed once.
class PhaseSurvival {
 public:
  explicit PhaseSurvival(const PhaseType& distribution);

  double operator()(double x) const;

 private:
  using Row = std::vector<double>;
  using Matrix = std::vector<Row>;

  /// Moves the shares of the phases on by at most one tick, by uniformisation.
  [[nodiscard]] Row after_part_of_tick(Row shares, double part) const;

  Row initial_;
  double ticks_per_time_ = 0;
  /// The chain as seen at the jumps of a Poisson process with a mean of one jump per tick.
  Matrix jump_;
  /// Entry i covers 2^i ticks. Nothing outlasts twice the last one.
  std::vector<Matrix> strides_;
};

}  // namespace switchq::sim
