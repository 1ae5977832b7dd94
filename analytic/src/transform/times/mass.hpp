// Where a distribution's probability lies, as weighted points.
#pragma once

#include <functional>
#include <memory>

#include <switchq/distribution.hpp>

namespace switchq::analytic::transform {

class Mass {
 public:
  using Deposit = std::function<void(double time, double weight)>;

  virtual ~Mass() = default;

  /// The least time from `time` onwards that has probability; infinite if there is none.
  [[nodiscard]] virtual double next(double time) const = 0;
  /// No probability worth counting lies beyond it.
  [[nodiscard]] virtual double end() const = 0;
  /// P(X ≥ time).
  [[nodiscard]] virtual double tail(double time) const = 0;
  /// A density that bounds the one from `time` onwards, which falls; infinite if none is known.
  [[nodiscard]] virtual double falling_density(double time) const = 0;

  /// Whether [left, right) is better taken as two halves.
  [[nodiscard]] virtual bool is_crowded(double left, double right) const = 0;
  /// Hands over points that stand for [left, right), which is not crowded, in any integral of a
  /// function that is smooth there.
  virtual void spread(double left, double right, const Deposit& deposit) const = 0;
  [[nodiscard]] virtual double relative_error() const = 0;
};

std::unique_ptr<Mass> mass_of(const Distribution& distribution);

}  // namespace switchq::analytic::transform
