// One quadrature for every distribution that needs it, from a density or a million samples.
//
// Time is cut into cells of a width 2^level that suits the integrand. A cell's probability is
// compressed onto a few fixed nodes, with weights that integrate polynomials exactly. The weights
// are worked out once, so an integral costs the same however the probability lies in the cell.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "transform/times/lst.hpp"
#include "transform/times/mass.hpp"
#include "transform/work.hpp"

namespace switchq::analytic::transform {

class Cells {
 public:
  static constexpr std::size_t node_count = 24;
  /// An integral stops after this many cells, and counts the rest as error.
  static constexpr std::size_t most_cells = 8192;
  using Weights = std::array<double, node_count>;

  struct Cell {
    /// The cell starts at index × width.
    double index = 0;
    Weights weights{};
    double mass = 0;
    /// The sum of |weight| × node, the scale of rounding in an integral that vanishes at node 0.
    double bulk = 0;
    /// The probability beyond the cell.
    double tail = 0;
  };

  /// Chebyshev points of [0, 1]. The first is 0, which lets a function that vanishes there keep
  /// its relative accuracy.
  static const Weights& nodes();

  /// Every cell that is visited counts as work, unless `work` is null.
  Cells(const Distribution& distribution, Work* work) : mass_(mass_of(distribution)), work_(work) {}

  /// Of the widest cells that are no wider than this.
  [[nodiscard]] int level_for(double width) const;

  /// The n-th cell that is not empty, or null. Valid until the next call.
  const Cell* cell(int level, std::size_t n);

  /// Of a sum over the weights, relative to the sum of its terms' magnitudes.
  [[nodiscard]] double relative_error() const { return 16 * epsilon + mass_->relative_error(); }

  template <class T>
  Lst<T> lst(T s);

 private:
  const Weights& weights(int level, double index);

  std::unique_ptr<Mass> mass_;
  Work* work_;
  std::map<std::pair<int, double>, Weights> weights_;
  std::map<int, std::vector<Cell>> rows_;
  std::vector<Cell>* latest_row_ = nullptr;
  int latest_level_ = 0;
};

}  // namespace switchq::analytic::transform
