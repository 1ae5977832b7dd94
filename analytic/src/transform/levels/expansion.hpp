// Power series in s, cut after s³, from which the moments are read.
#pragma once

#include <array>
#include <cstddef>

#include "distributions/uncertain.hpp"

namespace switchq::analytic::transform {

class Expansion {
 public:
  Expansion() = default;
  /// The coefficients of 1, s, s² and s³.
  explicit Expansion(Real constant, Real linear = {}, Real quadratic = {}, Real cubic = {})
      : terms_{constant, linear, quadratic, cubic} {}

  /// s itself.
  static Expansion argument() { return Expansion(0, 1); }

  /// 1 minus the transform of a time with these moments.
  static Expansion of_moments(const Real& first, const Real& second, const Real& third) {
    return Expansion(0, first, scaled(second, -0.5), third / 6);
  }

  [[nodiscard]] const Real& operator[](std::size_t power) const { return terms_[power]; }

  /// The inverse of `of_moments`. Whatever an infinite moment has entered is infinite.
  [[nodiscard]] Real first() const { return or_infinite(terms_[1]); }
  [[nodiscard]] Real second() const { return or_infinite(scaled(terms_[2], -2)); }
  [[nodiscard]] Real third() const { return or_infinite(6 * terms_[3]); }

  friend Expansion operator+(Expansion f, const Expansion& g) {
    for (std::size_t n = 0; n < size; ++n) add(f.terms_[n], g[n]);
    return f;
  }
  friend Expansion operator-(Expansion f, const Expansion& g) {
    for (std::size_t n = 0; n < size; ++n) add(f.terms_[n], scaled(g[n], -1));
    return f;
  }
  friend Expansion operator*(const Real& factor, Expansion f) {
    for (Real& term : f.terms_) term = factor * term;
    return f;
  }
  friend Expansion operator*(const Expansion& f, const Expansion& g) {
    Expansion product;
    for (std::size_t n = 0; n < size; ++n) {
      for (std::size_t i = 0; i <= n; ++i) add(product.terms_[n], f[i] * g[n - i]);
    }
    return product;
  }
  friend Expansion operator/(Expansion f, const Expansion& g) {
    for (std::size_t n = 0; n < size; ++n) {
      for (std::size_t i = 0; i < n; ++i) add(f.terms_[n], scaled(f[i] * g[n - i], -1));
      f.terms_[n] = f[n] / g[0];
    }
    return f;
  }

  /// This function at g(s), where g(0) = 0.
  [[nodiscard]] Expansion at(const Expansion& g) const {
    Expansion sum(terms_.back());
    for (std::size_t n = size - 1; n-- > 0;) sum = Expansion(terms_[n]) + sum * g;
    return sum;
  }

 private:
  static constexpr std::size_t size = 4;

  /// By a power of 2, which rounds nothing.
  static Real scaled(const Real& x, double factor) {
    return {factor * x.value, std::abs(factor) * x.error};
  }
  static Real or_infinite(const Real& x) { return x.is_finite() ? x : Real(infinity); }
  static void add(Real& sum, const Real& term) {
    if (!term.is_zero()) sum = sum.is_zero() ? term : sum + term;
  }

  std::array<Real, size> terms_{};
};

}  // namespace switchq::analytic::transform
