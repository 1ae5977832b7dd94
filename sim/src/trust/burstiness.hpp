// How far the arrivals of a class are from Poisson. Used only to judge intervals.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

struct Burstiness {
  /// A phase of a Markovian process. Visits that follow each other closely count as one.
  struct Phase {
    double time_share = 0;
    double mean_stay = 0;
    /// Of the class, as a multiple of its mean rate.
    double relative_rate = 0;
  };

  /// The variance of the number of customers in a long time, over its mean: 1 for Poisson.
  double dispersion = 1;
  /// The time in which the process forgets its phase.
  double memory = 0;
  std::vector<Phase> phases;
};

Burstiness burstiness_of(const Scenario& scenario, std::size_t k);

}  // namespace switchq::sim
