// The levels of a scenario with their traffic and moments.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "transform/levels/expansion.hpp"
#include "transform/levels/level.hpp"
#include "transform/levels/real_solver.hpp"

namespace switchq::analytic::transform {

struct LevelMoments {
  /// ρ_k, and the product Φ_2 … Φ_k in its formula.
  Real traffic;
  Real overhead = 1;
  /// Whether classes 1..k are stable. If not, the delay is infinite.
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
  /// Of the time from a customer's first service until it leaves.
  Expansion stay;
  /// E Π̄_k.
  Real class_period_mean;

  // For protected services. The lists have the lower classes, from the lowest up.

  /// Each class's `stretched_service`.
  std::vector<Expansion> services;
  /// The chance that class k arrives during each of those, before its own clearing.
  std::vector<Real> opening_chances;
  /// Among the services that leave class k empty, the share that meet no higher class.
  Real undisturbed_share = 1;

  /// 1 + σ_k E Π_k, the reciprocal of the share of time that the level is idle.
  [[nodiscard]] Real stretch() const { return 1 + delay.first(); }
};

/// For one thread.
class System {
 public:
  explicit System(const Scenario& scenario, const std::atomic<bool>* interrupt = nullptr,
                  Moments wanted = Moments::two);
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  [[nodiscard]] std::span<const Level> levels() const { return levels_; }
  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] double total_rate() const { return levels_.back().total_rate(); }
  [[nodiscard]] Order order() const { return order_; }
  /// The total rate of the first `count` classes, with the rounding of its sum.
  [[nodiscard]] Real higher_rate(std::size_t count) const {
    return count == 0 ? Real{} : rounded(levels_[count - 1].total_rate(), double(count) / 4);
  }
  /// Of the first `count` classes; all zero for none.
  [[nodiscard]] const LevelMoments& moments(std::size_t count) const { return moments_[count]; }
  /// How many classes, from the first, are stable.
  [[nodiscard]] std::size_t stable_count() const;

  Work& work() { return work_; }
  RealSolver& real() { return real_; }

 private:
  void add_moments(std::size_t k);
  /// Around s = λ_k: the stretched services of class k and below if protected, and last Λ_{k-1}.
  std::vector<Expansion> side_expansions(std::size_t k);
  void add_cycles(std::size_t k, LevelMoments& own) const;
  void add_traffic(std::size_t k, LevelMoments& own) const;
  /// For a load below 1, where `gain` is 1 / (1 - load).
  void add_periods(std::size_t k, const std::vector<Expansion>& sides, const Real& gain,
                   LevelMoments& own) const;

  Order order_;
  Moments wanted_;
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
  LevelSolution<T> higher;
  for (const Level& level : levels) {
    const Cycles<T> cycles = cycles_at(level, s, higher);
    higher = solver.solve(classes.size() + 1, s);
    classes.push_back({cycles.serving.uncertain(), cycles.switching.uncertain(),
                       higher.class_period, higher.delay.uncertain()});
  }
  return classes;
}

}  // namespace switchq::analytic::transform
