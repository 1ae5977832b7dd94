// The logs of a scenario on one clock, which starts at the first arrival.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::fitting {

struct ClassTraffic {
  std::size_t customer_class = 0;
  /// Ascending, and after `speed_up`.
  std::vector<double> times;
};

struct Traffic {
  /// Only the classes that replay a log.
  std::vector<ClassTraffic> classes;
  /// The time of the last arrival.
  double span = 0;

  [[nodiscard]] double rate_of(const ClassTraffic& one) const {
    return static_cast<double>(one.times.size()) / span;
  }
};

/// Of a resolved scenario. Throws `InputError` if there is too little to fit.
Traffic traffic_of(const Scenario& scenario);

/// The number of arrivals in each of `windows` windows of this `width`, from `start` on.
std::vector<double> counts_in_windows(const std::vector<double>& times, double start, double width,
                                      std::size_t windows);

std::vector<double> gaps_between(const std::vector<double>& times);

}  // namespace switchq::fitting
