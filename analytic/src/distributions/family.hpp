// The formulas of one family of distributions. Each family has a file in this folder.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "distributions/lst.hpp"
#include "distributions/probability_measure.hpp"
#include "distributions/properties.hpp"

namespace switchq::analytic {

/// A new family must give its moments, tails, measure and atoms. The other members have defaults
/// that are true of any distribution.
class Family {
 public:
  /// Of a transform by quadrature, in the units of `Work`. Measured against a closed form.
  static constexpr double quadrature_cost = 40;

  virtual ~Family() = default;

  /// E X^order; may be infinite.
  [[nodiscard]] virtual Real moment(int order) const = 0;
  /// Whether E exp(rate × X) is finite, for a positive rate.
  [[nodiscard]] virtual bool has_exponential_moment(double rate) const = 0;
  /// For x ≥ 0.
  [[nodiscard]] virtual Tails tails(double x) const = 0;
  [[nodiscard]] virtual std::unique_ptr<ProbabilityMeasure> measure() const = 0;
  /// Distinct and in ascending order. A family has either a density or nothing but atoms.
  [[nodiscard]] virtual std::span<const Atom> atoms() const = 0;
  [[nodiscard]] virtual double probability_at(double value) const = 0;

  /// At 0, `step`, ..., `steps` × `step`.
  [[nodiscard]] virtual std::vector<Tails> tails_along(double step, std::size_t steps) const {
    std::vector<Tails> all(steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) all[i] = tails(step * static_cast<double>(i));
    return all;
  }

  /// The transform where it converges. Without a closed form it is integrated over the measure.
  [[nodiscard]] virtual std::optional<Lst<double>> closed_lst(double /*s*/) const { return {}; }
  [[nodiscard]] virtual std::optional<Lst<Complex>> closed_lst(Complex /*s*/) const { return {}; }
  /// Of one transform, in the units of `Work`.
  [[nodiscard]] virtual double cost() const { return quadrature_cost; }

  /// Of the narrowest peak that the density can have: its variance, if it has only one.
  [[nodiscard]] virtual double peak_variance() const {
    const double mean = moment(1).value;
    return std::isinf(mean) ? infinity : std::max(moment(2).value - mean * mean, 0.0);
  }

  [[nodiscard]] virtual std::optional<Gamma> as_gamma() const { return {}; }
  [[nodiscard]] virtual std::optional<std::size_t> phase_count() const { return {}; }
  /// For a distribution that has a `phase_count`.
  [[nodiscard]] virtual Phases phases() const { return {}; }
};

/// A family with a density.
class ContinuousFamily : public Family {
 public:
  [[nodiscard]] std::span<const Atom> atoms() const final { return {}; }
  [[nodiscard]] double probability_at(double /*value*/) const final { return 0; }
};

/// Gives both forms of `closed_lst` from one template, `Derived::transform`.
template <class Derived, class Base = ContinuousFamily>
class WithClosedTransform : public Base {
 public:
  [[nodiscard]] std::optional<Lst<double>> closed_lst(double s) const final {
    return static_cast<const Derived&>(*this).transform(s);
  }
  [[nodiscard]] std::optional<Lst<Complex>> closed_lst(Complex s) const final {
    return static_cast<const Derived&>(*this).transform(s);
  }
  [[nodiscard]] double cost() const override { return 1; }
};

/// The tails where the cumulative hazard, -log P(X > x), has this value.
inline Tails tails_of_hazard(double hazard) { return {-std::expm1(-hazard), std::exp(-hazard)}; }

inline double whole_power(double x, int order) {
  double product = 1;
  for (int i = 0; i < order; ++i) product *= x;
  return product;
}

// One for each alternative of `Distribution` but the mixtures. None gets a constant but the first.
std::unique_ptr<Family> make_family(const Deterministic& d);
std::unique_ptr<Family> make_family(const Discrete& d);
std::unique_ptr<Family> make_family(const Empirical& d);
std::unique_ptr<Family> make_family(const Exponential& d);
std::unique_ptr<Family> make_family(const Erlang& d);
std::unique_ptr<Family> make_family(const Gamma& d);
std::unique_ptr<Family> make_family(const Lognormal& d);
std::unique_ptr<Family> make_family(const Normal& d);
std::unique_ptr<Family> make_family(const Pareto& d);
std::unique_ptr<Family> make_family(const PhaseType& d);
std::unique_ptr<Family> make_family(const Triangular& d);
std::unique_ptr<Family> make_family(const Uniform& d);
std::unique_ptr<Family> make_family(const Weibull& d);

}  // namespace switchq::analytic
