// The Laplace–Stieltjes transform of a time X at one point, and the elementary cases.
#pragma once

#include "distributions/uncertain.hpp"

namespace switchq::analytic {

/// Both the value and its complement keep relative accuracy. The default is that of X = 0.
template <class T>
struct Lst {
  /// E exp(-sX).
  T value{1};
  /// 1 - value.
  T complement{};
  /// E X exp(-sX): the derivative of the complement.
  T slope{};
  double value_error = 0;
  double complement_error = 0;

  static Lst with_rounding(T value, T complement, T slope, double operations) {
    return {value, complement, slope, operations * epsilon * magnitude(value),
            operations * epsilon * magnitude(complement)};
  }
};

/// The transform of the sum of two independent times.
template <class T>
Lst<T> operator*(const Lst<T>& a, const Lst<T>& b) {
  auto sum = Lst<T>::with_rounding(a.value * b.value, a.complement + a.value * b.complement,
                                   a.slope * b.value + a.value * b.slope, 2);
  const double size = magnitude(a.value);
  sum.value_error += a.value_error * magnitude(b.value) + size * b.value_error;
  sum.complement_error +=
      a.complement_error + size * b.complement_error + a.value_error * magnitude(b.complement);
  return sum;
}

/// Adds the part of a mixture that has this probability.
template <class T>
void add_part(Lst<T>& mixture, double probability, const Lst<T>& part) {
  mixture.value += probability * part.value;
  mixture.complement += probability * part.complement;
  mixture.slope += probability * part.slope;
  mixture.value_error += probability * part.value_error + epsilon * magnitude(mixture.value);
  mixture.complement_error +=
      probability * part.complement_error + epsilon * magnitude(mixture.complement);
}

/// exp(-z) and 1 - exp(-z).
template <class T>
struct Decay {
  T value;
  T complement;
};

inline Decay<double> decay(double z) {
  if (std::abs(z) < 0.5) {
    const double complement = -std::expm1(-z);
    return {1 - complement, complement};
  }
  const double value = std::exp(-z);
  return {value, 1 - value};
}

inline Decay<Complex> decay(Complex z) {
  const Decay<double> modulus = decay(z.real());
  if (modulus.value == 0) return {0, 1};
  const double half_sine = std::sin(z.imag() / 2);
  const double half_cosine = std::cos(z.imag() / 2);
  const double versine = 2 * half_sine * half_sine;
  const double sine = 2 * half_sine * half_cosine;
  return {modulus.value * Complex(1 - versine, -sine),
          {modulus.complement + modulus.value * versine, modulus.value * sine}};
}

/// 1 - (1 - exp(-z)) / z.
template <class T>
T uniform_complement(T z) {
  if (magnitude(z) > 1) return 1.0 - decay(z).complement * reciprocal(z);
  T series{1};
  for (int n = 19; n >= 3; --n) series = 1.0 - z * series * (1.0 / n);
  return z * series / 2.0;
}

template <class T>
Lst<T> constant_lst(double time, T s) {
  const auto [value, complement] = decay(s * time);
  return Lst<T>::with_rounding(value, complement, time * value, 3);
}

}  // namespace switchq::analytic
