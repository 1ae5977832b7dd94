// The density is proportional to x^(shape − 1) exp(−rate x). The variance is shape / rate².
#pragma once

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Gamma> {
  static constexpr std::string_view name = "gamma";
  static Words keys() { return {"shape", "rate", "scale", "mean", "sd"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    if (record.one_key_of({"shape", "sd"}) == "sd") return by_mean_and_sd(record, reading);
    const double shape = record["shape"].number();
    return Gamma{shape, read_rate(record, reading, shape, {"rate", "scale", "mean"})};
  }

  static Members write(const Gamma& d) {
    return {{"shape", json(d.shape)}, {"rate", json(d.rate)}};
  }

  static Distribution resolved(Gamma d, const Place& place) {
    require_between(d.shape, smallest_shape, largest_shape, place / "shape");
    require_positive(d.rate, place / "rate");
    return d;
  }

  static double mean(const Gamma& d) { return d.shape / d.rate; }

  static Interval support(const Gamma& /*d*/) { return half_line; }

  static bool is_atomic(const Gamma& /*d*/) { return false; }

  static std::string describe(const Gamma& d) {
    return fmt::format("gamma(shape {:g}, rate {:g})", d.shape, d.rate);
  }

 private:
  static constexpr double smallest_shape = 1e-4;

  static Distribution by_mean_and_sd(const Record& record, const Reading& reading) {
    if (const auto key = record.one_key_of({"mean", "rate", "scale"}); key != "mean") {
      record[key].refuse("does not go with sd; give mean and sd, or shape and one other");
    }
    const double average = reading.positive_amount(record["mean"]);
    const double sd = reading.amount(record["sd"]);
    require_non_negative(sd, record.place() / "sd");
    if (sd == 0) return Deterministic{average};
    const double shape = (average / sd) * (average / sd);
    if (shape < smallest_shape || shape > largest_shape) {
      record["sd"].refuse(
          fmt::format("must be 0, or from 0.001 to 100 times the mean, not {}", sd));
    }
    return Gamma{shape, shape / average};
  }
};

}  // namespace switchq::scenarios
