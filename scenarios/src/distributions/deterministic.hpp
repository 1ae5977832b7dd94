// A constant.
#pragma once

#include <cmath>

#include "distributions/family.hpp"

namespace switchq::scenarios {

template <>
struct Family<Deterministic> {
  static constexpr std::string_view name = "deterministic";
  static Words keys() { return {"value", "mean"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    return Deterministic{reading.amount(record[record.one_key_of({"value", "mean"})])};
  }

  static Members write(const Deterministic& d) { return {{"value", json(d.value)}}; }

  static Distribution resolved(Deterministic d, const Place& place) {
    require_non_negative(d.value, place);
    return Deterministic{std::abs(d.value)};  // no negative zero
  }

  static double mean(const Deterministic& d) { return d.value; }

  static Interval support(const Deterministic& d) { return {d.value, d.value}; }

  static bool is_atomic(const Deterministic& /*d*/) { return true; }

  static std::string describe(const Deterministic& d) { return fmt::format("{:g}", d.value); }
};

}  // namespace switchq::scenarios
