// Probabilities of queue lengths, as coefficients of their generating functions.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "transform/functions/sojourns.hpp"
#include "transform/functions/states.hpp"

namespace switchq::analytic::transform {

/// P(m_k = n) for n = 0..highest, for a stable class.
std::vector<Real> number_pmf(System& system, Sojourns& sojourns, std::size_t k,
                             std::size_t highest);

/// How many classes, from the first, the generating function at z depends on.
std::size_t marked_count(const System& system, const std::vector<double>& z);

/// For z in [0, 1]^r, where the classes that it depends on are stable.
Real joint_pgf_at(System& system, const std::vector<double>& z);

// These two give s times the Laplace transforms of the functions of time, from an empty start. The
// solver must have its focus on s.

std::vector<Uncertain<Complex>> transient_joint_pgfs(
    System& system, ComplexSolver& solver, Complex s,
    const std::vector<std::vector<double>>& points);
std::vector<Uncertain<Complex>> transient_joint_pmfs(
    System& system, ComplexSolver& solver, Complex s,
    const std::vector<std::vector<double>>& states);

/// The probabilities of states, as coefficients of a joint generating function.
class JointPmf {
 public:
  /// The magnitudes of its coefficients must add up to at most 1. They may be complex.
  using Pgf = std::function<Uncertain<Complex>(std::span<const Complex> z)>;

  /// Without a `pgf`, the stationary one of a stable system. States are found together if that is
  /// cheaper than one by one.
  JointPmf(System& system, const std::vector<std::vector<double>>& states, Pgf pgf = {});

  Uncertain<Complex> at(const std::vector<double>& state);

 private:
  /// All states with at most `total` customers, of the classes that are `present` only.
  struct Grid {
    std::vector<std::size_t> present;
    std::size_t total = 0;
    /// For each grid point, the sums over the states of each total.
    std::vector<std::vector<Uncertain<Complex>>> sums;

    [[nodiscard]] double points() const;
  };

  [[nodiscard]] Grid grid_for(const std::vector<std::vector<double>>& states) const;
  void sample(Grid& grid);

  System* system_;
  Pgf pgf_;
  bool is_shared_ = false;
  Grid shared_;
};

}  // namespace switchq::analytic::transform
