// Gauss-Seidel sweeps with aggregation, for chains that elimination would fill in.
//
// Such chains have short queues of many kinds. Sweeps settle the kinds quickly, and a small chain
// of the queue lengths, solved exactly, moves probability between the lengths. All terms are
// positive here too. The scheme is iterative aggregation-disaggregation; the error estimate is
// ours.
#pragma once

#include <optional>
#include <vector>

#include <switchq/solve.hpp>

#include "markov/chain.hpp"

namespace switchq::analytic::markov {

struct Iterated {
  std::vector<double> times;
  double relative_error = 0;
};

/// As `Elimination::occupation`. Empty if it does not converge within a fixed amount of work.
std::optional<Iterated> iterate_occupation(const Chain& chain, const std::vector<double>& source,
                                           double discount, const SolveOptions& options);

}  // namespace switchq::analytic::markov
