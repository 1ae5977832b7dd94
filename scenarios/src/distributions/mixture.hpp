// A draw from one of several distributions, chosen by their probabilities.
#pragma once

#include <algorithm>

#include "distributions/family.hpp"
#include "internal/facts.hpp"

namespace switchq::scenarios {

template <>
struct Family<Mixture> {
  static constexpr std::string_view name = "mixture";
  static Words keys() { return {"probabilities", "of"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    Mixture mixture{record["probabilities"].numbers()};
    for (const Field& part : record["of"].items())
      mixture.of.push_back(read_distribution(part, reading));
    return mixture;
  }

  static Members write(const Mixture& d) {
    return {{"probabilities", json(d.probabilities)}, {"of", array(d.of, write_distribution)}};
  }

  static Distribution resolved(Mixture d, const Place& place) {
    require_entries(d.of.size(), 1, limits::mixture_parts, place / "of");
    for (std::size_t i = 0; i < d.of.size(); ++i) resolve_distribution(d.of[i], place / "of" / i);
    resolve_outcomes(d.of, d.probabilities, place / "probabilities");
    Mixture flat;
    for (std::size_t i = 0; i < d.of.size(); ++i) append(flat, d.probabilities[i], d.of[i]);
    require_entries(flat.of.size(), 1, limits::mixture_parts, place / "of");
    resolve_outcomes(flat.of, flat.probabilities, place / "probabilities");
    if (flat.of.size() == 1) return flat.of.front();
    return flat;
  }

  static double mean(const Mixture& d) {
    double sum = 0;
    for (std::size_t i = 0; i < d.of.size(); ++i) {
      if (d.probabilities.at(i) > 0) sum += d.probabilities[i] * switchq::mean(d.of[i]);
    }
    return sum;
  }

  static Interval support(const Mixture& d) {
    Interval ends{half_line.high, 0};
    for (std::size_t i = 0; i < d.of.size(); ++i) {
      if (d.probabilities.at(i) == 0) continue;
      ends = {std::min(ends.low, minimum(d.of[i])), std::max(ends.high, maximum(d.of[i]))};
    }
    return ends;
  }

  static bool is_atomic(const Mixture& d) { return std::ranges::all_of(d.of, has_atoms); }

  static std::string describe(const Mixture& d) {
    constexpr std::size_t most_described = 3;
    if (d.of.size() > most_described) return fmt::format("mixture({} parts)", d.of.size());
    std::string parts;
    for (std::size_t i = 0; i < d.of.size(); ++i) {
      parts +=
          fmt::format("{}{:g}: {}", i == 0 ? "" : "; ", d.probabilities.at(i), to_string(d.of[i]));
    }
    return "mixture(" + parts + ")";
  }

 private:
  /// A part that is a mixture itself has been resolved, and so is flat.
  static void append(Mixture& flat, double probability, const Distribution& part) {
    const auto* inner = std::get_if<Mixture>(&part);
    const Mixture parts = inner ? *inner : Mixture{{1}, {part}};
    for (const double share : parts.probabilities)
      flat.probabilities.push_back(probability * share);
    flat.of.insert(flat.of.end(), parts.of.begin(), parts.of.end());
  }
};

}  // namespace switchq::scenarios
