// A distribution as something to integrate over: where its probability lies, and nodes with
// weights for any interval.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "distributions/properties.hpp"
#include "distributions/special/gauss.hpp"
#include "distributions/uncertain.hpp"

namespace switchq::analytic {

class ProbabilityMeasure {
 public:
  virtual ~ProbabilityMeasure() = default;

  /// The least time from `time` onwards that has probability; infinite if there is none.
  [[nodiscard]] virtual double next(double time) const = 0;
  /// No probability worth counting lies beyond it.
  [[nodiscard]] virtual double end() const = 0;
  /// P(X ≥ time).
  [[nodiscard]] virtual double tail(double time) const = 0;
  /// The density at `time`, if it is known to fall from there on; otherwise infinite.
  [[nodiscard]] virtual double falling_density(double time) const = 0;

  /// Whether [left, right) must be integrated as two halves, for accuracy or for speed.
  [[nodiscard]] virtual bool needs_splitting(double left, double right) const = 0;
  /// A quadrature rule on [left, right), for functions that are smooth there.
  virtual void for_each_node(double left, double right, const NodeVisitor& visit) const = 0;
  /// Of each weight, beyond rounding.
  [[nodiscard]] virtual double relative_error() const = 0;
};

/// Sorts atoms, joins those of one value and drops those without probability.
std::vector<Atom> distinct_atoms(std::vector<Atom> atoms);

/// For distinct atoms in ascending order.
std::unique_ptr<ProbabilityMeasure> atomic_measure(std::span<const Atom> atoms);

/// The density of w = log(X / centre). In that variable the densities are smooth, and even a very
/// narrow one loses nothing to rounding.
struct LogDensity {
  double centre = 1;
  /// The logarithm of the density. With a single peak it must be highest, and 0, at w = 0.
  std::function<double(double)> at;
  /// The range of w. It must be finite without a single peak.
  double lowest = -infinity;
  double highest = infinity;
  bool has_single_peak = true;
  double relative_error = 0;
};

/// A density's tails are dropped where its logarithm has fallen this far. The upper one is followed
/// until it underflows, because moments and repeated services magnify it.
inline constexpr double lower_tail_depth = 50;
inline constexpr double upper_tail_depth = 700;

std::unique_ptr<ProbabilityMeasure> density_measure(LogDensity density);

}  // namespace switchq::analytic
