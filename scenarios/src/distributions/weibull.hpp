// P(X > x) = exp(−(x / scale)^shape).
#pragma once

#include <cmath>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Weibull> {
  static constexpr std::string_view name = "weibull";
  static Words keys() { return {"shape", "scale"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Weibull{record["shape"].number(), reading.amount(record["scale"])};
  }

  static Members write(const Weibull& d) {
    return {{"shape", json(d.shape)}, {"scale", json(d.scale)}};
  }

  static Distribution resolved(Weibull d, const Place& place) {
    require_between(d.shape, 0.05, largest_shape, place / "shape");
    require_positive(d.scale, place / "scale");
    return d;
  }

  static double mean(const Weibull& d) { return d.scale * std::tgamma(1 + 1 / d.shape); }

  static Interval support(const Weibull& /*d*/) { return half_line; }

  static bool is_atomic(const Weibull& /*d*/) { return false; }

  static std::string describe(const Weibull& d) {
    return fmt::format("weibull(shape {:g}, scale {:g})", d.shape, d.scale);
  }
};

}  // namespace switchq::scenarios
