// The density rises in a straight line from min to mode, and falls in another to max.
#pragma once

#include <cmath>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Triangular> {
  static constexpr std::string_view name = "triangular";
  static Words keys() { return {"min", "mode", "max"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Triangular{reading.amount(record["min"]), reading.amount(record["mode"]),
                      reading.amount(record["max"])};
  }

  static Members write(const Triangular& d) {
    return {{"min", json(d.min)}, {"mode", json(d.mode)}, {"max", json(d.max)}};
  }

  static Distribution resolved(Triangular d, const Place& place) {
    require_range(d.min, d.max, place);
    require_between(d.mode, d.min, d.max, place / "mode");
    require_non_negative(d.mode, place / "mode");
    if (d.max == d.min) return Deterministic{std::abs(d.min)};
    return d;
  }

  static double mean(const Triangular& d) { return (d.min + d.mode + d.max) / 3; }

  static Interval support(const Triangular& d) { return {d.min, d.max}; }

  static bool is_atomic(const Triangular& /*d*/) { return false; }

  static std::string describe(const Triangular& d) {
    return fmt::format("triangular(min {:g}, mode {:g}, max {:g})", d.min, d.mode, d.max);
  }
};

}  // namespace switchq::scenarios
