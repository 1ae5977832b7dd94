// Equally likely anywhere between min and max.
#pragma once

#include <cmath>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Uniform> {
  static constexpr std::string_view name = "uniform";
  static Words keys() { return {"min", "max"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Uniform{reading.amount(record["min"]), reading.amount(record["max"])};
  }

  static Members write(const Uniform& d) { return {{"min", json(d.min)}, {"max", json(d.max)}}; }

  static Distribution resolved(Uniform d, const Place& place) {
    require_range(d.min, d.max, place);
    if (d.max == d.min) return Deterministic{std::abs(d.min)};
    return d;
  }

  static double mean(const Uniform& d) { return (d.min + d.max) / 2; }

  static Interval support(const Uniform& d) { return {d.min, d.max}; }

  static bool is_atomic(const Uniform& /*d*/) { return false; }

  static std::string describe(const Uniform& d) {
    return fmt::format("U[{:g}, {:g}]", d.min, d.max);
  }
};

}  // namespace switchq::scenarios
