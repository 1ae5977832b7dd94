// The sum of k exponential phases of one rate: a gamma distribution with a whole shape.
#pragma once

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Erlang> {
  static constexpr std::string_view name = "erlang";
  static Words keys() { return {"k", "rate", "mean"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    const auto k = static_cast<int>(record["k"].count(limits::erlang_phases));
    return Erlang{k, read_rate(record, reading, k, {"rate", "mean"})};
  }

  static Members write(const Erlang& d) { return {{"k", json(d.k)}, {"rate", json(d.rate)}}; }

  static Distribution resolved(Erlang d, const Place& place) {
    require_between(d.k, 1, limits::erlang_phases, place / "k");
    require_positive(d.rate, place / "rate");
    return d;
  }

  static double mean(const Erlang& d) { return d.k / d.rate; }

  static Interval support(const Erlang& /*d*/) { return half_line; }

  static bool is_atomic(const Erlang& /*d*/) { return false; }

  static std::string describe(const Erlang& d) { return fmt::format("Er({}, {:g})", d.k, d.rate); }
};

}  // namespace switchq::scenarios
