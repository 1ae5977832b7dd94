// Mean times spent in the states of a chain, by whichever solver suits it.
#pragma once

#include <numeric>
#include <optional>
#include <vector>

#include <switchq/solve.hpp>

#include "common/wide.hpp"
#include "markov/elimination.hpp"

namespace switchq::analytic::markov {

inline Wide sum_of(const std::vector<Wide>& values) {
  return std::accumulate(values.begin(), values.end(), Wide{});
}

struct Occupation {
  std::vector<Wide> times;
  /// Of each time.
  double relative_error = 0;
  /// A bound on the share of the total that may be misplaced among the very smallest times.
  double neglected = 0;
};

class OccupationSolver {
 public:
  OccupationSolver(const Chain& chain, const SolveOptions& options);

  /// `source` walks start in each state, and every state is also left at the rate `discount`.
  /// Empty if interrupted, or if no solver gets there within its limit of work.
  std::optional<Occupation> solve(const std::vector<Wide>& source, double discount);

 private:
  std::optional<Occupation> eliminate(const Plan& plan, const std::vector<Wide>& source,
                                      double discount);
  [[nodiscard]] std::optional<Occupation> iterate(const std::vector<Wide>& source,
                                                  double discount) const;

  const Chain& chain_;
  const SolveOptions& options_;
  std::optional<Plan> plan_;
  std::optional<Elimination<Wide>> undiscounted_;
};

}  // namespace switchq::analytic::markov
