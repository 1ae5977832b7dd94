// The normal law conditioned on being positive. Its mean is mu + sigma φ(a) / Φ(a), a = mu / sigma.
#pragma once

#include <cmath>
#include <numbers>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Normal> {
  static constexpr std::string_view name = "normal";
  static Words keys() { return {"mu", "sigma"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Normal{reading.amount(record["mu"]), reading.amount(record["sigma"])};
  }

  static Members write(const Normal& d) { return {{"mu", json(d.mu)}, {"sigma", json(d.sigma)}}; }

  static Distribution resolved(Normal d, const Place& place) {
    require_non_negative(d.sigma, place / "sigma");
    if (d.sigma == 0) {
      require_positive(d.mu, place / "mu");
      return Deterministic{d.mu};
    }
    require_between(d.mu, -limits::largest_magnitude, limits::largest_magnitude, place / "mu");
    if (d.mu < -deepest_cut * d.sigma) {
      (place / "mu")
          .refuse(fmt::format("is more than {} sigma below 0, so that next to nothing is positive",
                              deepest_cut));
    }
    return d;
  }

  static double mean(const Normal& d) {
    // The two terms nearly cancel for a negative mu, so they are taken in extended precision.
    using std::numbers::inv_sqrtpi_v, std::numbers::sqrt2_v;
    const long double z = d.mu / (d.sigma * sqrt2_v<long double>);
    const long double density = std::exp(-z * z) * inv_sqrtpi_v<long double> / sqrt2_v<long double>;
    return static_cast<double>(d.mu + d.sigma * density / (std::erfc(-z) / 2));
  }

  static Interval support(const Normal& /*d*/) { return half_line; }

  static bool is_atomic(const Normal& /*d*/) { return false; }

  static std::string describe(const Normal& d) {
    return fmt::format("normal(mu {:g}, sigma {:g}, above 0)", d.mu, d.sigma);
  }

 private:
  /// Φ(−30) is 5e-198, which leaves room in a double for the tail beyond it.
  static constexpr double deepest_cut = 30;
};

}  // namespace switchq::scenarios
