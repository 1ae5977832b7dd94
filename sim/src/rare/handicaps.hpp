// Which importance functions lead the way to the losses, so that the others can be given less
// effort. The rule is ours; docs/rare-events.md explains it.
#pragma once

#include <vector>

#include "measure/tally.hpp"
#include "rare/split_system.hpp"

namespace switchq::sim {

struct Handicaps {
  /// By function: how much deeper than a level its reading must be to reach that level.
  std::vector<int> depths;
  /// Roughly the share of the copies that are still made.
  double share_of_copies = 1;
};

/// From the totals of the pilot run, whose rounds had no handicaps.
Handicaps choose_handicaps(const SplitSystem& system, const Tally& totals);

}  // namespace switchq::sim
