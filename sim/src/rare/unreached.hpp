// Causes of overflow that splitting cannot make likelier, and that a run may therefore have missed.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "measure/tally.hpp"
#include "rare/split_system.hpp"

namespace switchq::sim {

/// Splitting reaches the far tail of a density by small steps. A class, a phase of its arrivals or
/// a value that stands apart comes only by luck. Names one that all trials met too seldom, if any.
std::optional<std::string> seldom_drawn_cause(const SplitSystem& system, const Tally& totals);

/// The most that services and switches too long for the trials to have drawn could add to a loss,
/// whose estimate is `probability`.
double loss_from_unreached_times(const SplitSystem& system, const Tally& totals, std::size_t levels,
                                 double probability);

}  // namespace switchq::sim
