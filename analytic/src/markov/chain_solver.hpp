// From a model to the rows of its chain.
#pragma once

#include <optional>
#include <vector>

#include <switchq/solve.hpp>

#include "markov/busy_periods.hpp"
#include "markov/model.hpp"
#include "markov/occupation.hpp"
#include "markov/state_space.hpp"
#include "markov/transitions.hpp"

namespace switchq::analytic::markov {

/// Its error estimates leave out the effect of a cut.
class ChainSolver {
 public:
  /// Builds the chain and finds its stationary distribution. `scenario` is the one that the model
  /// was made from, before any cut. It and the options must outlive the object.
  ChainSolver(const Scenario& scenario, Model model, const SolveOptions& options);
  ChainSolver(const ChainSolver&) = delete;
  ChainSolver& operator=(const ChainSolver&) = delete;

  /// Empty if it gave up.
  [[nodiscard]] const std::vector<Computed>& rows() const { return solution_.rows; }

  /// For each class whose room is cut, the larger of the share of time that the room is full and
  /// the share of arrivals that find it so. 0 for the others.
  [[nodiscard]] const std::vector<double>& at_cut() const { return at_cut_; }

  /// Adds the rows of the busy period, each of which takes a solve of its own.
  Solution finish();

 private:
  void add_stationary_rows(const Occupation& weights);
  void give_up();

  const Scenario& scenario_;
  const SolveOptions& options_;
  Model model_;
  Transitions transitions_;
  StateSpace space_;
  BusyStates busy_;
  Chain busy_chain_;
  std::optional<OccupationSolver> solver_;
  Solution solution_;
  std::vector<double> at_cut_;
};

}  // namespace switchq::analytic::markov
