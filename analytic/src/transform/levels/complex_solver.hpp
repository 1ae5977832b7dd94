// The levels at complex s, Re s ≥ 0.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "transform/levels/tree.hpp"

namespace switchq::analytic::transform {

struct Disc {
  Complex centre;
  double radius = 0;
};

/// If level k is asked in a disc, level k - 1 is asked in the disc that is λ_k larger and has the
/// same leftmost point. Where that is cheaper than the trees, each level is tabulated on its disc,
/// as a power series in the variable that maps the right half-plane onto the unit disc.
class ComplexSolver : private DelayTable<Complex> {
 public:
  /// Tables are taken if they are `preference` times cheaper than the trees.
  ComplexSolver(std::span<const Level> levels, Work& work, double preference = 2);

  /// Gets ready to solve the last level at about `uses` points of a disc, and the lower levels at
  /// any argument that follows from those.
  void focus(Disc disc, double uses = 1);

  /// For the first `count` classes, which may be none.
  LevelSolution<Complex> solve(std::size_t count, Complex s);

 private:
  struct Series {
    /// The variable is scale × (s - pole) / (s + conj pole), and the disc is where it is at most 1.
    Complex pole;
    double scale = 1;
    std::vector<Complex> coefficients;
    double error = 0;
  };

  /// For each count of classes that needs a table.
  [[nodiscard]] std::vector<Disc> discs(Disc last, Lookup lookup) const;
  [[nodiscard]] double cost(const std::vector<Disc>& discs, Lookup lookup, double uses) const;
  [[nodiscard]] Series tabulate(std::size_t count, Disc disc);
  Tangent<Complex> delay(std::size_t count, Complex s) override;

  std::span<const Level> levels_;
  Work* work_;
  double preference_;
  double tree_cost_;
  Lookup lookup_ = Lookup::neither;
  std::vector<std::optional<Tree<Complex>>> trees_;
  std::vector<Series> series_;
};

}  // namespace switchq::analytic::transform
