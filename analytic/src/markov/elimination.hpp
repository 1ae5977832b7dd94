// Sparse Gaussian elimination without subtraction: W. K. Grassmann, M. I. Taksar and D. P. Heyman,
// "Regenerative analysis and steady state distributions for Markov chains", Operations Research 33
// (1985), 1107-1116.
//
// A general LU gets each pivot by subtracting from the diagonal, which wipes out a way out of
// 1e-30. Here a pivot is the sum of the rates that leave the state, so all terms are positive and
// every result is accurate relative to itself.
#pragma once

#include <optional>
#include <vector>

#include <switchq/solve.hpp>

#include "markov/chain.hpp"

namespace switchq::analytic::markov {

/// The order of elimination, and where it creates new transitions.
struct Plan {
  struct Rows {
    std::vector<int> starts = {0};
    std::vector<int> columns;
  };

  /// The states, first eliminated first, and the inverse of that.
  std::vector<int> order;
  std::vector<int> position;
  /// By position: the links to states eliminated earlier, ascending, and to those eliminated later.
  Rows earlier;
  Rows later;
};

/// Empty if elimination in this order takes more than `work_limit` multiplications, or if
/// interrupted.
std::optional<Plan> plan_elimination(const Chain& chain, std::vector<int> order, double work_limit,
                                     const SolveOptions& options);

/// `Real` is double or `Wide`.
template <typename Real>
class Elimination {
 public:
  /// Every state is also left at the rate `discount`, which is the argument of an LST. If
  /// interrupted, the object must not be used.
  Elimination(const Chain& chain, const Plan& plan, double discount, const SolveOptions& options);

  /// The mean time spent in each state, if `source` walks start in it.
  [[nodiscard]] std::vector<Real> occupation(const std::vector<Real>& source) const;

 private:
  const Plan& plan_;
  std::vector<Real> earlier_;
  std::vector<Real> later_;
  std::vector<Real> pivots_;
};

}  // namespace switchq::analytic::markov
