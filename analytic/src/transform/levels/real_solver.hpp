// The levels at real s ≥ 0.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>

#include "transform/levels/tree.hpp"

namespace switchq::analytic::transform {

/// A small tree is solved whole. Above that, a level takes the one below it from Chebyshev
/// interpolants, one for each octave of s and built when first needed. Λ_k is analytic for
/// Re s > 0, so the same degree serves every octave, whatever the load and the rates.
class RealSolver : private DelayTable<double> {
 public:
  /// Trees that cost more than `largest_tree` times their last level are replaced by tables.
  RealSolver(std::span<const Level> levels, Work& work, double largest_tree = 300);

  /// For the first `count` classes, which may be none.
  LevelSolution<double> solve(std::size_t count, double s);

 private:
  static constexpr std::size_t node_count = 22;

  struct Octave {
    std::array<double, node_count> coefficients{};
    /// Relative, which a value within an octave keeps better than an absolute error.
    double error = 0;
  };

  Tangent<double> delay(std::size_t count, double s) override;
  Octave interpolate(std::size_t count, double lowest);

  std::span<const Level> levels_;
  Work* work_;
  double largest_tree_;
  std::vector<std::optional<Tree<double>>> trees_;
  std::vector<std::map<int, Octave>> octaves_;
};

}  // namespace switchq::analytic::transform
