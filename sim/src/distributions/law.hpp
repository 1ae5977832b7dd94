// All that the simulator knows of a distribution. Each family has a file in this folder.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>

#include <switchq/distribution.hpp>

#include "random/stream.hpp"

namespace switchq::sim {

/// Survival probabilities below this count as 0, which leaves room to multiply by any rate.
inline constexpr double least_survival = 1e-250;

/// The law of a time or volume X. Many threads may use one at once.
class Law {
 public:
  virtual ~Law() = default;

  /// Fills `out` with independent variates, drawn through Boost.Random.
  virtual void draw(Stream& stream, std::span<double> out) const = 0;

  /// E X^order, for an order of at least 1; may be infinite.
  [[nodiscard]] virtual double moment(int order) const = 0;
  /// The θ up to which E exp(θX) is finite.
  [[nodiscard]] virtual double tail_decay_rate() const = 0;

  /// P(X > x), to nearly full relative precision however small it is.
  [[nodiscard]] double survival(double x) const { return x < 0 ? 1 : share_above(x); }
  /// The least x whose survival is at most p, for p from `least_survival` up to but excluding 1.
  [[nodiscard]] virtual double inverse_survival(double p) const = 0;
  /// The time that `survival` takes, in events of an engine. Empirical, and rough.
  [[nodiscard]] virtual double survival_cost() const = 0;

  /// Whether a time that has lasted long may be expected to last longer than a new one.
  [[nodiscard]] virtual bool may_drag_on() const = 0;
  [[nodiscard]] virtual bool is_memoryless() const { return false; }
  /// The same law as a chain of at most `most` exponential phases, if it is one.
  [[nodiscard]] virtual std::optional<PhaseType> phases(std::size_t /*most*/) const {
    return std::nullopt;
  }

  /// log E exp(θX) for θ > 0. Infinite also in the families that have no `tilted` law.
  [[nodiscard]] virtual double cumulant(double /*theta*/) const {
    return std::numeric_limits<double>::infinity();
  }
  /// The law whose density is in proportion to exp(θx) times this one's. `cumulant` must be finite.
  [[nodiscard]] virtual std::shared_ptr<const Law> tilted(double /*theta*/) const {
    return nullptr;
  }

 private:
  /// `survival` for x ≥ 0.
  [[nodiscard]] virtual double share_above(double x) const = 0;
};

using SharedLaw = std::shared_ptr<const Law>;

SharedLaw law_of(const Distribution& distribution);

/// Fills a batch with variates.
using Sampler = std::function<void(Stream&, std::span<double>)>;

Sampler sampler_of(SharedLaw law);

/// E X^order; may be infinite.
double raw_moment(const Distribution& distribution, int order);

/// The mean or, if that is infinite, a value that is not rare.
double typical(const Distribution& distribution);

/// The θ up to which E exp(θX) is finite.
double tail_decay_rate(const Distribution& distribution);

}  // namespace switchq::sim
