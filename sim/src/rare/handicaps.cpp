#include "rare/handicaps.hpp"

#include <algorithm>
#include <cmath>

namespace switchq::sim {
namespace {

// Both are empirical, on the systems of `calibrate rare`.

/// A function keeps a sixteenth of its effort, in case the pilot run missed the overflow it is for.
constexpr int handicap = 4;
/// A function leads to a loss if its mean lag factor on the way there is at most this.
constexpr double most_lag_of_a_leader = 3;

}  // namespace

Handicaps choose_handicaps(const SplitSystem& system, const Tally& totals) {
  const SplitSlots& slots = system.slots;
  const std::vector<ImportanceFunction>& functions = system.importance.functions;
  Handicaps none{std::vector<int>(functions.size())};
  // Where a time can drag on, a short pilot run is likely to have missed a way to overflow.
  if (totals[slots.climbs] == 0 || std::ranges::any_of(functions, &ImportanceFunction::per_age)) {
    return none;
  }

  Handicaps chosen{std::vector<int>(functions.size(), handicap), std::ldexp(1, -handicap)};
  for (const ClassLoss& loss : system.wanted) {
    const double lost = totals[slots.classes[loss.customer_class].lost(loss.kind)];
    if (lost == 0) continue;
    const double* lags = &totals[slots.lags(loss)];
    const double* least = std::min_element(lags, lags + functions.size());
    if (*least > most_lag_of_a_leader * lost) return none;
    chosen.depths[least - lags] = 0;
  }
  for (std::size_t j = 0; j < functions.size(); ++j) {
    if (chosen.depths[j] == 0) {
      chosen.share_of_copies += totals[slots.climbs_led + j] / totals[slots.climbs];
    }
  }
  chosen.share_of_copies = std::min(1.0, chosen.share_of_copies);
  return chosen;
}

}  // namespace switchq::sim
