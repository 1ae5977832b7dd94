// A scenario's arrival processes other than Poisson, in the form that the engines read.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

#include "arrivals/log.hpp"
#include "arrivals/markovian.hpp"
#include "distributions/law.hpp"
#include "distributions/length_bias.hpp"

namespace switchq::sim {

struct RenewalProcess {
  std::size_t customer_class = 0;
  SharedLaw gap;
  /// The gap that holds time 0, which makes the process stationary.
  LengthBiased first_gap;
};

/// A renewal process whose gaps are a few exponential phases becomes a chain wherever that gives
/// the system regeneration points that it would otherwise lack.
struct ArrivalProcesses {
  explicit ArrivalProcesses(const Scenario& scenario);

  [[nodiscard]] bool empty() const { return chains.empty() && renewals.empty() && logs.empty(); }

  std::vector<PhaseChain> chains;
  std::vector<RenewalProcess> renewals;
  std::vector<Log> logs;
};

}  // namespace switchq::sim
