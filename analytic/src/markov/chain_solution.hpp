// From a model to the rows of its chain.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

#include "markov/model.hpp"

namespace switchq::analytic::markov {

struct ChainSolution {
  /// No rows and a note mean that it gave up. Error estimates leave out the effect of a cut.
  Solution solution;
  /// For each class whose room is cut, the larger of the share of time that the room is full and
  /// the share of arrivals that find it so. 0 for the others.
  std::vector<double> at_cut;
};

/// `scenario` is the one that the model was made from, before any cut.
ChainSolution solve_chain(const Scenario& scenario, const Model& model,
                          const SolveOptions& options);

}  // namespace switchq::analytic::markov
