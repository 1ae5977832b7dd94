// A pilot run of a system that does not regenerate: do its classes settle, and how soon?
#pragma once

#include <optional>

#include "blocks/block_runner.hpp"
#include "experiment/scheme.hpp"
#include "random/stream.hpp"

namespace switchq::sim {

struct PilotFindings {
  /// The first class that had not settled when the pilot ended, if any.
  std::optional<std::size_t> unsettled_class;
  /// Enough for the classes above that one.
  SteadyState needed;
  /// False if the system was never seen to stay busy for long, as it once did.
  bool stays_busy = true;
};

struct PilotLimits {
  /// The pilot is repeated at greater lengths until all is settled, up to this many arrivals.
  double longest = 0;
  /// The length in arrivals of the busy period that made the pilot necessary; 0 if none did.
  double long_busy_period = 0;
};

/// Empty if the run is cut short first.
std::optional<PilotFindings> run_pilot(const Scenario& scenario, const StreamKey& streams,
                                       const PilotLimits& limits, BlockRunner& runner);

}  // namespace switchq::sim
