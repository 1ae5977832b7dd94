// log X is normal. The mean is exp(mu + sigma²/2), and (sd / mean)² = exp(sigma²) − 1.
#pragma once

#include <cmath>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Lognormal> {
  static constexpr std::string_view name = "lognormal";
  static Words keys() { return {"mean", "sd", "mu", "sigma"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    const bool of_logarithm = record.one_key_of({"mean", "mu"}) == "mu";
    if (const auto stray = record.find(of_logarithm ? "sd" : "sigma")) {
      stray->refuse(
          "does not fit: give mean and sd (of the variable) or mu and sigma (of its logarithm)");
    }
    if (of_logarithm) return Lognormal{record["mu"].number(), record["sigma"].number()};

    const double average = reading.positive_amount(record["mean"]);
    const double sd = reading.amount(record["sd"]);
    require_non_negative(sd, record.place() / "sd");
    if (sd == 0) return Deterministic{average};
    const double log_variance = std::log1p((sd / average) * (sd / average));
    return Lognormal{std::log(average) - log_variance / 2, std::sqrt(log_variance)};
  }

  static Members write(const Lognormal& d) {
    return {{"mu", json(d.mu)}, {"sigma", json(d.sigma)}};
  }

  static Distribution resolved(Lognormal d, const Place& place) {
    require_between(d.sigma, 0, 10, place / "sigma");
    require_between(d.mu, -69, 69, place / "mu");  // exp(69) is just under the largest magnitude
    if (d.sigma == 0) return Deterministic{std::exp(d.mu)};
    return d;
  }

  static double mean(const Lognormal& d) { return std::exp(d.mu + d.sigma * d.sigma / 2); }

  static Interval support(const Lognormal& /*d*/) { return half_line; }

  static bool is_atomic(const Lognormal& /*d*/) { return false; }

  static std::string describe(const Lognormal& d) {
    return fmt::format("lognormal(mu {:g}, sigma {:g})", d.mu, d.sigma);
  }
};

}  // namespace switchq::scenarios
