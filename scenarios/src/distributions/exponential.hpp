// P(X > x) = exp(−rate x).
#pragma once

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Exponential> {
  static constexpr std::string_view name = "exponential";
  static Words keys() { return {"rate", "mean"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Exponential{read_rate(record, reading, 1, {"rate", "mean"})};
  }

  static Members write(const Exponential& d) { return {{"rate", json(d.rate)}}; }

  static Distribution resolved(Exponential d, const Place& place) {
    require_positive(d.rate, place / "rate");
    return d;
  }

  static double mean(const Exponential& d) { return 1 / d.rate; }

  static Interval support(const Exponential& /*d*/) { return half_line; }

  static bool is_atomic(const Exponential& /*d*/) { return false; }

  static std::string describe(const Exponential& d) { return fmt::format("Exp({:g})", d.rate); }
};

}  // namespace switchq::scenarios
