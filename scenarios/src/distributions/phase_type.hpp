// The time until a Markov chain is absorbed.
#pragma once

#include "distributions/family.hpp"
#include "model/phases.hpp"

namespace switchq::scenarios {

template <>
struct Family<PhaseType> {
  static constexpr std::string_view name = "phase_type";
  static Words keys() { return {"initial", "generator"}; }

  static Distribution read(const Record& record, const Reading& /*reading*/) {
    return PhaseType{record["initial"].numbers(), record["generator"].rows_of_numbers()};
  }

  static Members write(const PhaseType& d) {
    return {{"initial", json(d.initial)}, {"generator", json(d.generator)}};
  }

  static Distribution resolved(PhaseType d, const Place& place) {
    const std::size_t phases = d.initial.size();
    require_entries(phases, 1, limits::phases, place / "initial");
    normalise(d.initial, place / "initial");

    const Place generator = place / "generator";
    require_rates(d.generator, phases, Diagonal::negative, generator);
    const std::vector<double> exits = exit_rates(d);
    for (std::size_t i = 0; i < phases; ++i) {
      if (exits[i] >= 0) continue;
      (generator / i).refuse(fmt::format("must add up to 0 or less, not {:g}", -exits[i]));
    }
    if (!(mean(d) <= limits::largest_magnitude)) {
      generator.refuse(
          "has phases that never end; each must lead to a row that adds up to less than 0");
    }
    return d;
  }

  static double mean(const PhaseType& d) { return mean_time_to_absorption(d); }

  static Interval support(const PhaseType& /*d*/) { return half_line; }

  static bool is_atomic(const PhaseType& /*d*/) { return false; }

  static std::string describe(const PhaseType& d) {
    return fmt::format("phase_type({} phases)", d.initial.size());
  }
};

}  // namespace switchq::scenarios
