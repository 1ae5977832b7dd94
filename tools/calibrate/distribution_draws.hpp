// Random distributions, as they are written in a scenario. Each has roughly the mean asked for.
#pragma once

#include <string>

#include <fmt/format.h>

#include "draws.hpp"

namespace switchq::calibrate {

class DistributionDraws : public Draws {
 public:
  using Draws::Draws;

  std::string phase_type(double mean) {
    const double rate = 1 / mean;
    switch (whole(0, 4)) {
      case 0:
        return fmt::format("Exp({:.3g})", rate);
      case 1:
        return fmt::format("{{dist: erlang, k: {}, mean: {:.3g}}}", whole(2, 3), mean);
      case 2:
        return fmt::format(
            "{{dist: hyperexponential, probabilities: [0.1, 0.9], rates: [{:.3g}, {:.3g}]}}",
            rate / 4, 1.5 * rate);
      case 3:
        return fmt::format(
            "{{dist: mixture, probabilities: [0.4, 0.6], of: ['Er(2, {:.3g})', Exp({:.3g})]}}",
            1.2 * rate, 1.8 * rate);
      default:
        return fmt::format(
            "{{dist: phase_type, initial: [0.7, 0.3], generator: [[{:.3g}, {:.3g}], [{:.3g}, "
            "{:.3g}]]}}",
            -2 * rate, rate, rate / 2, -1.5 * rate);
    }
  }

  std::string any_distribution(double mean) {
    switch (whole(0, 13)) {
      case 0:
        return fmt::format("{:.2g}", mean);
      case 1:
        return fmt::format("{{dist: gamma, shape: {:.2g}, mean: {:.3g}}}", between(0.3, 5), mean);
      case 2:
        return fmt::format("'U[{:.2g}, {:.2g}]'", pick({0.0, mean / 2}), 1.7 * mean);
      case 3:
        return fmt::format(
            "{{dist: discrete, values: [{:.2g}, {:.2g}], probabilities: [0.6, 0.4]}}",
            pick({0.0, mean / 2}), 2 * mean);
      case 4:
        return fmt::format("{{dist: lognormal, mean: {:.3g}, sd: {:.3g}}}", mean,
                           mean * between(0.2, 2));
      case 5:
        return fmt::format("{{dist: weibull, shape: {:.2g}, scale: {:.3g}}}", between(0.6, 3),
                           mean);
      case 6:
        return fmt::format("{{dist: pareto, shape: {:.2g}, min: {:.3g}}}", between(1.5, 7),
                           0.7 * mean);
      case 7:
        return mean > 0.3 && mean < 3 ? "{dist: empirical, file: sample.csv, column: value}"
                                      : phase_type(mean);
      case 8:
        return fmt::format("{{dist: normal, mu: {:.3g}, sigma: {:.3g}}}", 0.9 * mean,
                           mean * between(0.1, 0.8));
      case 9:
        return fmt::format("{{dist: triangular, min: {:.2g}, mode: {:.2g}, max: {:.2g}}}",
                           pick({0.0, mean / 2}), 0.7 * mean, 2 * mean);
      case 10: {
        const std::string first = any_distribution(mean / 2);
        return fmt::format("{{dist: mixture, probabilities: [0.7, 0.3], of: [{}, {}]}}", first,
                           any_distribution(2 * mean));
      }
      default:
        return phase_type(mean);
    }
  }
};

}  // namespace switchq::calibrate
