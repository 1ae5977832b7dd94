// The server's state, queue lengths and sojourns: Statements 3 to 5 of Mishkoy (2014) and what
// follows from them.
//
// Lower classes never affect higher ones, so class k is taken as the last class of the system of
// classes 1..k. That keeps its results when a lower class is unstable.
#pragma once

#include <span>
#include <vector>

#include "transform/levels/complex_solver.hpp"
#include "transform/levels/system.hpp"

namespace switchq::analytic::transform {

// The stationary results are for stable classes.

Real switching_probability(const System& system, std::size_t k);
Real serving_probability(const System& system, std::size_t k);

/// The shares of class k that are served to the end, and that are lost by an interruption.
Real served_share(const Level& level);
Real lost_share(const Level& level);

/// Sojourn times, with preemption or (if there are no switchovers) without it.
class Sojourns {
 public:
  Sojourns(System& system, bool is_preemptive);

  [[nodiscard]] bool is_preemptive() const { return is_preemptive_; }
  /// How many classes, from the first, have a stationary sojourn time.
  [[nodiscard]] std::size_t stable_count() const { return stable_count_; }

  /// From admission until the service first starts.
  [[nodiscard]] Real mean_wait(std::size_t k) const;
  /// The time from then on that passes for each unit of the server's work on the customer.
  [[nodiscard]] Real slowdown(std::size_t k) const;
  [[nodiscard]] Real mean(std::size_t k) const;
  [[nodiscard]] Real probability_of_zero(std::size_t k) const;

  /// `higher` is Λ_{k-1}(s).
  Uncertain<Complex> lst(std::size_t k, Complex s, const Tangent<Complex>& higher);

 private:
  [[nodiscard]] Real idle_share() const;

  System* system_;
  bool is_preemptive_;
  std::size_t stable_count_;
  /// Without preemption: how many services of each class start in a unit of time.
  std::vector<Real> service_rates_;
};

/// s times the Laplace transforms of the functions of time, from an empty start.
struct TransientTransforms {
  Uncertain<Complex> switching;
  Uncertain<Complex> serving;
  Uncertain<Complex> number;
};

/// `higher` is Λ_{k-1}(s).
TransientTransforms transient_transforms(const Level& level, Complex s,
                                         const Tangent<Complex>& higher,
                                         const LevelSolution<Complex>& solution);

/// The stationary E Π z_i^(m_i) over the first z.size() classes. The last has arrivals and z ≠ 1.
/// A complex solver must have its focus on level z.size() - 1, around λ (1 - z) of the last class.
template <class Solver, class T>
Uncertain<T> joint_pgf(System& system, Solver& solver, std::span<const T> z);

}  // namespace switchq::analytic::transform
