// Arrivals that a Markov chain of phases brings: MMPP, MAP and marked MAP.
//
// Lucantoni, "New results on the single server queue with a batch Markovian arrival process",
// Stochastic Models 7(1), 1991, has the matrices D0 and D1.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "distributions/choice.hpp"

namespace switchq::sim {

/// The MAP of class k by itself, if it has `mmpp`, `map` or a share of `marked_arrivals`.
std::optional<MarkovianArrivals> markovian_form(const Scenario& scenario, std::size_t k);

/// The MAP whose gaps are independent and of this law.
MarkovianArrivals renewals_of(const PhaseType& gap);

/// The long-run share of time in each phase.
std::vector<double> stationary_phases(const MarkovianArrivals& process);

/// A chain of phases in the form that an engine walks.
class PhaseChain {
 public:
  struct Move {
    std::size_t to = 0;
    /// The class that arrives with it, if any does.
    std::optional<std::size_t> brings;
  };

  /// The moves that bring class k.
  PhaseChain(const MarkovianArrivals& process, std::size_t k);
  /// Of `scenario.marked_arrivals`. The arrivals of a class that has been left out bring nobody.
  PhaseChain(const MarkedArrivals& process, const Scenario& scenario);

  // `uniform` is a variate on [0, 1).
  [[nodiscard]] std::size_t first_phase(double uniform) const { return first_.at(uniform); }
  [[nodiscard]] const Move& move_from(std::size_t phase, double uniform) const {
    return phases_[phase].moves[phases_[phase].choice.at(uniform)];
  }

  [[nodiscard]] double mean_stay(std::size_t phase) const { return phases_[phase].mean_stay; }
  [[nodiscard]] std::size_t commonest_phase() const { return commonest_; }

 private:
  struct Marked {
    const PhaseMatrix* rates = nullptr;
    std::optional<std::size_t> brings;
  };

  struct Phase {
    std::vector<Move> moves;
    Choice choice;
    double mean_stay = 0;
  };

  PhaseChain(const PhaseMatrix& d0, const std::vector<Marked>& d1);
  static std::vector<Marked> marks_of(const MarkedArrivals& process, const Scenario& scenario);

  std::vector<Phase> phases_;
  Choice first_ = Choice(std::vector{1.0});
  std::size_t commonest_ = 0;
};

}  // namespace switchq::sim
