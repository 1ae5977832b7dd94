// The levels of a scenario with their traffic and moments.
#pragma once

#include <atomic>
#include <vector>

#include "transform/levels/level.hpp"
#include "transform/levels/real_solver.hpp"

namespace switchq::analytic::transform {

/// first × s - second × s² / 2: the start of the series of a function that vanishes at 0. For
/// 1 minus a transform, these are the first two moments. Either may be infinite.
struct Expansion {
  Real first;
  Real second;
};

struct LevelMoments {
  /// ρ_k.
  Real traffic;
  /// Whether classes 1..k are stable. If not, only the traffic and the side are meaningful.
  bool is_stable = true;
  /// Whether the level is unstable by a load that rounding cannot tell from 1.
  bool is_critical = false;

  /// λ_k + Λ_{k-1}(λ_k): the rate at which busy periods that need a switch to class k begin.
  Real opening_rate;
  /// c̃_k and β̃_k.
  Real switch_work;
  Real service_work;
  /// Of 1 - ν_k, the clock of a service, 1 - h_k and Λ_k.
  Expansion switching;
  Expansion service_clock;
  Expansion serving;
  Expansion delay;

  /// 1 + σ_k E Π_k, the reciprocal of the share of time that the level is idle.
  [[nodiscard]] Real stretch() const { return 1 + delay.first; }
};

/// For one thread.
class System {
 public:
  explicit System(const Scenario& scenario, const std::atomic<bool>* interrupt = nullptr);
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  [[nodiscard]] std::span<const Level> levels() const { return levels_; }
  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] double total_rate() const { return levels_.back().total_rate(); }
  /// Of the first `count` classes; all zero for none.
  [[nodiscard]] const LevelMoments& moments(std::size_t count) const { return moments_[count]; }
  /// How many classes, from the first, are stable.
  [[nodiscard]] std::size_t stable_count() const;

  Work& work() { return work_; }
  RealSolver& real() { return real_; }

 private:
  /// `overhead` goes from Φ_1 … Φ_{k-1} to Φ_1 … Φ_k.
  void add_moments(std::size_t k, Real& overhead);

  Work work_;
  std::vector<Level> levels_;
  RealSolver real_;
  std::vector<LevelMoments> moments_;
};

/// The complements of h_k, ν_k and π̄_k at s, and Λ_k(s).
template <class T>
struct ClassComplements {
  Uncertain<T> service_cycle;
  Uncertain<T> switch_cycle;
  Uncertain<T> class_period;
  Uncertain<T> delay;
};

/// For every class, from a `RealSolver` or from a `ComplexSolver` with its focus on s.
template <class Solver, class T>
std::vector<ClassComplements<T>> complements_at(std::span<const Level> levels, Solver& solver,
                                                T s) {
  std::vector<ClassComplements<T>> classes;
  Tangent<T> higher;
  for (const Level& level : levels) {
    const Cycles<T> cycles = cycles_at(level, s, higher);
    const LevelSolution<T> solution = solver.solve(classes.size() + 1, s);
    higher = solution.delay;
    classes.push_back({cycles.serving.uncertain(), cycles.switching.uncertain(),
                       solution.class_period, higher.uncertain()});
  }
  return classes;
}

}  // namespace switchq::analytic::transform
