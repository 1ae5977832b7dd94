// Real and complex numbers that carry a bound on their error through a formula.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <type_traits>

namespace switchq::analytic {

using Complex = std::complex<double>;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <class T>
inline constexpr bool is_real = std::is_same_v<T, double>;

/// Whether a squared modulus is far from underflow and overflow.
inline bool is_moderate(double square) { return square > 1e-290 && square < 1e290; }

inline double squared_modulus(Complex z) { return z.real() * z.real() + z.imag() * z.imag(); }

// For complex numbers these are several times faster than std::abs and division.

inline double magnitude(double x) { return std::abs(x); }
inline double magnitude(Complex z) {
  const double square = squared_modulus(z);
  return is_moderate(square) ? std::sqrt(square) : z == 0.0 ? 0 : std::abs(z);
}

/// At most √2 too large, and quicker still.
template <class T>
double rough_magnitude(T z) {
  return std::abs(std::real(z)) + std::abs(std::imag(z));
}

inline double reciprocal(double x) { return 1 / x; }
inline Complex reciprocal(Complex z) {
  const double square = squared_modulus(z);
  return is_moderate(square) ? std::conj(z) * (1 / square) : 1.0 / z;
}

template <class T>
struct Uncertain {
  T value{};
  double error = 0;

  Uncertain() = default;
  Uncertain(T centre, double bound) : value(centre), error(bound) {}
  /// Exact numbers, and real uncertain ones, convert implicitly so that formulas read as usual.
  template <std::convertible_to<T> Exact>
  Uncertain(Exact exact) : value(exact) {}
  template <std::convertible_to<T> Other>
  Uncertain(const Uncertain<Other>& other) : value(other.value), error(other.error) {}

  [[nodiscard]] bool is_zero() const { return value == 0.0 && error == 0; }
  [[nodiscard]] bool is_finite() const { return std::isfinite(magnitude(value)); }

  friend Uncertain operator+(const Uncertain& a, const Uncertain& b) {
    const T sum = a.value + b.value;
    return {sum, a.error + b.error + epsilon / 2 * magnitude(sum)};
  }
  friend Uncertain operator-(const Uncertain& a, const Uncertain& b) {
    return a + Uncertain(-b.value, b.error);
  }
  /// An exact zero times infinity is zero: what never happens adds nothing to a moment.
  friend Uncertain operator*(const Uncertain& a, const Uncertain& b) {
    if (a.is_zero() || b.is_zero()) return {};
    const double size_a = magnitude(a.value);
    const double size_b = magnitude(b.value);
    return {a.value * b.value,
            size_a * (b.error + epsilon * size_b) + (size_b + b.error) * a.error};
  }
  friend Uncertain operator/(const Uncertain& a, const Uncertain& b) {
    const double size = magnitude(b.value);
    if (std::isinf(size)) return {};
    const double spread = size > b.error ? b.error / (size - b.error) : infinity;
    return a * Uncertain(reciprocal(b.value), (spread + epsilon) / size);
  }
};

using Real = Uncertain<double>;

/// A number that a few floating-point operations have made.
template <class T>
Uncertain<T> rounded(T value, double operations = 1) {
  return {value, operations * epsilon * magnitude(value)};
}

}  // namespace switchq::analytic
