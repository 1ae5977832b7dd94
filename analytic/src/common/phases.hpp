// Distributions as a walk through exponential phases.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::analytic {

struct Step {
  std::uint32_t phase = 0;
  /// A probability in `Phases::start`, and a rate in `Phase::moves`.
  double weight = 0;
};

struct Phase {
  std::vector<Step> moves;
  double exit_rate = 0;
};

/// A time of zero has no phases.
struct Phases {
  std::vector<Step> start;
  std::vector<Phase> phases;
};

/// The rate of absorption from a phase: 0 where its row adds up to 0 within rounding.
double exit_rate(const PhaseType& chain, std::size_t phase);

/// Empty if the distribution is neither of phase type nor always zero.
std::optional<std::size_t> phase_count(const Distribution& distribution);

/// For a distribution that has a `phase_count`.
Phases phases_of(const Distribution& distribution);

}  // namespace switchq::analytic
