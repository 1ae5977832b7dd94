// The states of the recursion, and the arrivals and departures that lead from one to another.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

#include "matrix_transform/admission.hpp"
#include "matrix_transform/contents.hpp"
#include "matrix_transform/flow.hpp"

namespace switchq::analytic::matrix {

/// A change of state by the arrival process.
struct Move {
  std::size_t to = 0;
  double rate = 0;
  /// The class that is admitted, or the number of classes if only the phase changes.
  std::size_t admitted = 0;
};

/// A state is a content and a phase of the arrival process; the phases of a content lie side by
/// side, in a block. The first few blocks have no content: they hold `stopped` and `emptied`.
class StateSpace {
 public:
  /// The LST of a period at s is the chance that it ends before a clock of rate s rings. This state
  /// takes the rest, so that no probability is lost and none need be found by subtraction.
  static constexpr std::size_t stopped = 0;

  /// The scenario and the rule must outlive the object.
  StateSpace(const Scenario& scenario, const Admission& admission, std::vector<Content> contents);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] const Admission& admission() const { return admission_; }
  [[nodiscard]] std::size_t classes() const { return scenario_.classes.size(); }
  [[nodiscard]] std::size_t phases() const { return phases_; }
  [[nodiscard]] std::size_t size() const { return end_of(0); }
  /// The most customers that are ever present.
  [[nodiscard]] std::size_t depth() const { return depth_; }

  /// The empty system in phase 0.
  [[nodiscard]] std::size_t empty() const { return state_of(0, 0); }
  /// The same after class k was served last. A state of its own only if the server `stays`.
  [[nodiscard]] std::size_t emptied(std::size_t k) const {
    return stays() ? (1 + k) * phases_ : empty();
  }
  /// Whether the server keeps facing that class while it is idle.
  [[nodiscard]] bool stays() const { return first_content_ > 1; }
  /// The states in which class k is the highest present run from `first_of` to `end_of`. Those
  /// before `end_of` have nobody above class k: S_k in docs/finite-buffers.md.
  [[nodiscard]] std::size_t first_of(std::size_t k) const { return ends_[k + 1]; }
  [[nodiscard]] std::size_t end_of(std::size_t k) const { return ends_[k]; }
  [[nodiscard]] bool can_enter(std::size_t k) const { return first_of(k) < end_of(k); }

  /// From a table, since a division would be the slowest part of the innermost loops.
  [[nodiscard]] std::size_t block(std::size_t state) const { return blocks_[state]; }
  [[nodiscard]] const Content& content(std::size_t state) const {
    return contents_[block(state) - first_content_];
  }
  [[nodiscard]] const std::vector<Move>& moves(std::size_t state) const { return moves_[state]; }
  /// Whether they are admitted or not.
  [[nodiscard]] double arrival_rate(std::size_t state, std::size_t k) const {
    return arrival_rates_[state * classes() + k];
  }
  /// Of the admitted arrivals above class k, which interrupt it.
  [[nodiscard]] double interruption_rate(std::size_t state, std::size_t k) const;

  /// Those arrivals, from the states with nobody above class k: U.
  [[nodiscard]] Matrix<double> interruptions(std::size_t k) const;
  /// The first customer of class k leaves: D. `stopped` stays as it is.
  [[nodiscard]] Matrix<double> departures(std::size_t k) const;

 private:
  [[nodiscard]] std::size_t state_of(std::size_t content, std::size_t phase) const {
    return (first_content_ + content) * phases_ + phase;
  }

  const Scenario& scenario_;
  const Admission& admission_;
  std::vector<Content> contents_;
  std::size_t phases_ = 1;
  std::size_t first_content_ = 1;
  std::size_t depth_ = 0;
  std::vector<std::size_t> blocks_;
  std::vector<std::size_t> ends_;
  std::vector<std::vector<Move>> moves_;
  std::vector<double> arrival_rates_;
};

}  // namespace switchq::analytic::matrix
