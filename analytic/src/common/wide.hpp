// Non-negative numbers with the precision of a double and a practically unlimited range.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace switchq::analytic {

/// Unnormalised probabilities, such as 9000^10000 / 10000!, leave the range of a double long before
/// they stop mattering. There is no subtraction, so every result keeps its relative accuracy.
class Wide {
 public:
  Wide() = default;

  /// Implicit, so that rates and probabilities mix freely with wide numbers.
  Wide(double value) : Wide(value, 0) {}

  /// `mantissa` × (2^256)^`scale`.
  Wide(double mantissa, int scale) : mantissa_(mantissa), scale_(scale) {
    if (!(mantissa_ >= low && mantissa_ < high)) [[unlikely]] {
      normalise();
    }
  }

  static Wide exp(double exponent) {
    constexpr double log_step = 256 * 0.693147180559945309417;
    const double steps = std::round(exponent / log_step);
    if (steps < -largest_scale) return {};
    return {std::exp(exponent - steps * log_step), static_cast<int>(steps)};
  }

  [[nodiscard]] double mantissa() const { return mantissa_; }
  [[nodiscard]] int scale() const { return scale_; }
  [[nodiscard]] bool is_zero() const { return mantissa_ == 0; }

  /// 0 or infinity if out of range.
  explicit operator double() const {
    return scale_ == 0 ? mantissa_ : std::ldexp(mantissa_, 256 * std::clamp(scale_, -8, 8));
  }

  friend Wide operator*(Wide a, Wide b) { return {a.mantissa_ * b.mantissa_, a.scale_ + b.scale_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.mantissa_ / b.mantissa_, a.scale_ - b.scale_}; }

  friend Wide operator+(Wide a, Wide b) {
    if (a.scale_ == b.scale_) return {a.mantissa_ + b.mantissa_, a.scale_};
    if (a.scale_ < b.scale_) std::swap(a, b);
    return a.scale_ - b.scale_ > 1 ? a : Wide(a.mantissa_ + b.mantissa_ / step, a.scale_);
  }

  friend bool operator<(Wide a, Wide b) {
    return a.scale_ == b.scale_ ? a.mantissa_ < b.mantissa_ : a.scale_ < b.scale_;
  }

  Wide& operator+=(Wide other) { return *this = *this + other; }
  Wide& operator*=(Wide other) { return *this = *this * other; }

 private:
  static constexpr double step = 0x1p256;
  static constexpr double low = 0x1p-128;
  static constexpr double high = 0x1p128;
  static constexpr int largest_scale = std::numeric_limits<int>::max() / 4;

  void normalise() {
    if (mantissa_ <= 0 || scale_ < -largest_scale) {
      *this = {};
    } else if (std::isfinite(mantissa_)) {
      for (; mantissa_ < low; --scale_) mantissa_ *= step;
      for (; mantissa_ >= high; ++scale_) mantissa_ /= step;
    }
  }

  double mantissa_ = 0;
  int scale_ = -largest_scale - 1;
};

inline double ratio(Wide numerator, Wide denominator) {
  return static_cast<double>(numerator / denominator);
}

inline Wide power(Wide base, unsigned long long exponent) {
  Wide result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

}  // namespace switchq::analytic
