// The three kinds of number in which the recursion runs: double, `Wide` where a double overflows,
// and `Series` for the moments of the busy period.
#pragma once

#include <cmath>
#include <exception>

#include "common/wide.hpp"

namespace switchq::analytic::matrix {

/// A number has left the range of a double.
struct Overflow : std::exception {};

/// A function of s, the argument of a transform, up to the second order at s = 0.
struct Series {
  Series() = default;
  /// Implicit, so that rates and probabilities mix freely with series.
  Series(double constant) : value(constant) {}
  Series(double constant, double of_s, double of_s_squared)
      : value(constant), first(of_s), second(of_s_squared) {}

  friend Series operator+(const Series& a, const Series& b) {
    return {a.value + b.value, a.first + b.first, a.second + b.second};
  }
  friend Series operator*(const Series& a, const Series& b) {
    return {a.value * b.value, a.value * b.first + a.first * b.value,
            a.value * b.second + a.first * b.first + a.second * b.value};
  }
  friend Series operator*(double a, const Series& b) {
    return {a * b.value, a * b.first, a * b.second};
  }
  Series& operator+=(const Series& other) { return *this = *this + other; }

  double value = 0;
  /// The coefficients of s and s².
  double first = 0;
  double second = 0;
};

/// The nearest double; of a series, its value at s = 0.
inline double plain(double x) { return x; }
inline double plain(Wide x) { return static_cast<double>(x); }
inline double plain(const Series& x) { return x.value; }

inline bool is_zero(double x) { return x == 0; }
inline bool is_zero(Wide x) { return x.is_zero(); }
inline bool is_zero(const Series& x) { return x.value == 0 && x.first == 0 && x.second == 0; }

/// Drops what is about to underflow, since subnormal numbers are a hundred times slower.
inline double flushed(double x) { return std::abs(x) < 1e-300 ? 0 : x; }
inline Wide flushed(Wide x) { return x; }
inline Series flushed(const Series& x) {
  return {flushed(x.value), flushed(x.first), flushed(x.second)};
}

inline double inverse(double x) { return 1 / x; }
inline Wide inverse(Wide x) { return Wide(1) / x; }
inline Series inverse(const Series& x) {
  const double slope = x.first / x.value;
  return (1 / x.value) * Series(1, -slope, slope * slope - x.second / x.value);
}

/// 1 − x for a probability x. A rest that is only rounding becomes 0.
inline double complement(double x) { return x > 1 - 1e-15 ? 0 : 1 - x; }
inline Wide complement(Wide x) { return complement(plain(x)); }
inline Series complement(const Series& x) { return {complement(x.value), -x.first, -x.second}; }

/// Of one operation, against a double. Empirical, from the systems of the benchmark.
template <class T>
inline constexpr double cost_of = 1;
template <>
inline constexpr double cost_of<Series> = 4;
template <>
inline constexpr double cost_of<Wide> = 10;

}  // namespace switchq::analytic::matrix
