// One quadrature for every distribution that needs it, from a density or a million samples. It is
// our own product-integration rule, described in docs/transforms.md ("Distributions").
//
// Time is cut into panels of a width 2^level that suits the integrand. A panel's probability is
// compressed onto a few fixed nodes, with weights that integrate polynomials exactly. The weights
// are worked out once, so an integral costs the same however the probability lies in the panel.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "distributions/lst.hpp"
#include "distributions/probability_measure.hpp"
#include "distributions/work.hpp"

namespace switchq::analytic {

class Panels {
 public:
  static constexpr std::size_t node_count = 24;
  /// An integral stops after this many panels, and counts the rest as error.
  static constexpr std::size_t most_panels = 8192;
  using Weights = std::array<double, node_count>;

  struct Panel {
    /// The panel starts at index × width.
    double index = 0;
    Weights weights{};
    double probability = 0;
    /// The sum of |weight| × node, the scale of rounding in an integral that vanishes at node 0.
    double rounding_scale = 0;
    /// The probability beyond the panel.
    double tail = 0;
  };

  /// Chebyshev points of [0, 1]. The first is 0, which lets a function that vanishes there keep
  /// its relative accuracy.
  static const Weights& nodes();

  /// Every panel that is visited counts as work, unless `work` is null.
  Panels(std::unique_ptr<ProbabilityMeasure> measure, Work* work)
      : measure_(std::move(measure)), work_(work) {}

  /// Of the widest panels that are no wider than this.
  [[nodiscard]] int level_for(double width) const;

  /// The n-th panel that is not empty, or null. Valid until the next call.
  const Panel* panel(int level, std::size_t n);

  /// Of a sum over the weights, relative to the sum of its terms' magnitudes.
  [[nodiscard]] double relative_error() const { return 16 * epsilon + measure_->relative_error(); }

  template <class T>
  Lst<T> lst(T s);

 private:
  const Weights& weights(int level, double index);

  std::unique_ptr<ProbabilityMeasure> measure_;
  Work* work_;
  std::map<std::pair<int, double>, Weights> weights_;
  std::map<int, std::vector<Panel>> rows_;
  std::vector<Panel>* latest_row_ = nullptr;
  int latest_level_ = 0;
};

}  // namespace switchq::analytic
