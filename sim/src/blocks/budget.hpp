// How much a run may simulate.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <switchq/scenario.hpp>

#include "internal/facts.hpp"
#include "measure/tally.hpp"

namespace switchq::sim {

inline constexpr double usual_arrivals = scenarios::default_arrivals;

struct Budget {
  double amount = 0;
  EffortSlot unit = arrivals_spent;

  /// A budget is cut into 256 blocks, one for each batch. A large one is cut into up to 4096 and
  /// more, so that a block takes a fraction of a second and a run that is cut short loses little.
  [[nodiscard]] double per_block() const {
    const double longest = unit == arrivals_spent ? 0x1p20 : 0x1p14;
    const double usual = std::min(amount / 256, longest / 4);
    return std::ceil(std::clamp(amount / 4096, usual, longest));
  }
};

/// Empty if the scenario gives only a precision.
std::optional<Budget> stated_budget(const RunSettings& settings);

/// What the run's experiments are sized for. A run to a precision may spend more or less.
Budget nominal_budget(const RunSettings& settings);

/// For an experiment that cannot count busy periods.
Budget in_arrivals(const Budget& budget);

}  // namespace switchq::sim
