// Newton's method on the whole tree of Kendall equations behind Λ_k(s).
//
// Level k needs level k - 1 at u = s + λ_k (1 - π̄_k(s)), which is unknown, and at s + λ_k. Solving
// each anew for every trial u, as Mishkoy (2008) does, multiplies the iterations of all levels.
// Here one pass over the tree makes one Newton step in all unknowns at once: each node hands its
// parent a tangent that already includes its own step.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "distributions/work.hpp"
#include "transform/levels/level.hpp"

namespace switchq::analytic::transform {

/// Known delays that stand in for subtrees.
template <class T>
class DelayTable {
 public:
  virtual ~DelayTable() = default;
  /// Λ of the first `count` classes.
  virtual Tangent<T> delay(std::size_t count, T s) = 0;
};

/// Which branches of a node are looked up in a table.
enum class Lookup { neither, side, both };

/// The cost of one pass over the full tree of these levels, in the units of `Work`.
double tree_cost(std::span<const Level> levels);

template <class T>
class Tree {
 public:
  /// Solves the last of these levels.
  Tree(std::span<const Level> levels, Work& work, Lookup lookup = Lookup::neither,
       DelayTable<T>* table = nullptr);

  /// For Re s ≥ 0. Starts from the last solution if that is near. The errors are infinite if the
  /// iteration fails.
  LevelSolution<T> solve(T s);

  /// Made by the last `solve`.
  [[nodiscard]] int passes() const { return passes_; }

 private:
  /// The latest s, and the tangent of 1 - π̄_k there.
  struct Node {
    T s{};
    T class_period{};
    T slope{};
  };

  [[nodiscard]] T next_guess(const Level& level, const Node& node, T s) const;
  LevelSolution<T> visit(std::size_t count, std::size_t index, T s);
  LevelSolution<T> branch(std::size_t count, std::size_t index, T s, bool is_looked_up);

  std::span<const Level> levels_;
  Work* work_;
  Lookup lookup_;
  DelayTable<T>* table_;
  /// The nodes in preorder, and how many the subtree of each count of classes has.
  std::vector<Node> nodes_;
  std::vector<std::size_t> sizes_;
  double pass_cost_ = 0;
  int passes_ = 0;
  bool is_warm_ = false;
  bool is_cautious_ = false;
  bool has_converged_ = false;
};

}  // namespace switchq::analytic::transform
