// P(X > x) = (min / x)^shape, for x from min on.
#pragma once

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Pareto> {
  static constexpr std::string_view name = "pareto";
  static Words keys() { return {"shape", "min"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Pareto{record["shape"].number(), reading.amount(record["min"])};
  }

  static Members write(const Pareto& d) { return {{"shape", json(d.shape)}, {"min", json(d.min)}}; }

  static Distribution resolved(Pareto d, const Place& place) {
    require_between(d.shape, 0.2, largest_shape, place / "shape");
    require_positive(d.min, place / "min");
    return d;
  }

  static double mean(const Pareto& d) {
    return d.shape > 1 ? d.min * d.shape / (d.shape - 1) : half_line.high;
  }

  static Interval support(const Pareto& d) { return {d.min, half_line.high}; }

  static bool is_atomic(const Pareto& /*d*/) { return false; }

  static std::string describe(const Pareto& d) {
    return fmt::format("pareto(shape {:g}, min {:g})", d.shape, d.min);
  }
};

}  // namespace switchq::scenarios
