// An exponential time whose rate is drawn from a list: H_n in Kendall's notation.
#pragma once

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Hyperexponential> {
  static constexpr std::string_view name = "hyperexponential";
  static Words keys() { return {"probabilities", "rates"}; }

  static Distribution read(const Record& record, const Reading& /*reading*/) {
    return Hyperexponential{record["probabilities"].numbers(), record["rates"].numbers()};
  }

  static Members write(const Hyperexponential& d) {
    return {{"probabilities", json(d.probabilities)}, {"rates", json(d.rates)}};
  }

  static Distribution resolved(Hyperexponential d, const Place& place) {
    require_entries(d.rates.size(), 1, limits::list_entries, place / "rates");
    require_each_positive(d.rates, place / "rates");
    resolve_outcomes(d.rates, d.probabilities, place / "probabilities");
    return d;
  }

  static double mean(const Hyperexponential& d) {
    double sum = 0;
    for (std::size_t i = 0; i < d.rates.size(); ++i) sum += d.probabilities.at(i) / d.rates[i];
    return sum;
  }

  static Interval support(const Hyperexponential& /*d*/) { return half_line; }

  static bool is_atomic(const Hyperexponential& /*d*/) { return false; }

  static std::string describe(const Hyperexponential& d) {
    return fmt::format("hyperexponential({} rates)", d.rates.size());
  }
};

}  // namespace switchq::scenarios
