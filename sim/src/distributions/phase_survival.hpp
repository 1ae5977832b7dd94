// P(X > x) for a phase-type distribution, α exp(Tx) 1, by uniformisation.
#pragma once

#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::sim {

/// A general matrix exponential loses the digits of a small result, and is too slow to take at
/// every event. This adds only positive terms, from powers of the matrix that are computed once. A
/// tick is the mean time in the quickest phase.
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
