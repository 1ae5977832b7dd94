// A few values, each with its probability.
#pragma once

#include <algorithm>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Discrete> {
  static constexpr std::string_view name = "discrete";
  static Words keys() { return {"values", "probabilities"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Discrete{reading.amounts(record["values"]), record["probabilities"].numbers()};
  }

  static Members write(const Discrete& d) {
    return {{"values", json(d.values)}, {"probabilities", json(d.probabilities)}};
  }

  static Distribution resolved(Discrete d, const Place& place) {
    require_entries(d.values.size(), 1, limits::list_entries, place / "values");
    require_each_non_negative(d.values, place / "values");
    resolve_outcomes(d.values, d.probabilities, place / "probabilities");
    return d;
  }

  static double mean(const Discrete& d) {
    double sum = 0;
    for (std::size_t i = 0; i < d.values.size(); ++i) sum += d.probabilities.at(i) * d.values[i];
    return sum;
  }

  static Interval support(const Discrete& d) {
    Interval ends{half_line.high, 0};
    for (std::size_t i = 0; i < d.values.size(); ++i) {
      if (d.probabilities.at(i) == 0) continue;
      ends = {std::min(ends.low, d.values[i]), std::max(ends.high, d.values[i])};
    }
    return ends;
  }

  static bool is_atomic(const Discrete& /*d*/) { return true; }

  static std::string describe(const Discrete& d) {
    return fmt::format("discrete({} values)", d.values.size());
  }
};

}  // namespace switchq::scenarios
