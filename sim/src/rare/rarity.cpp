#include "rare/rarity.hpp"

#include <cmath>

#include "engine/clock.hpp"

namespace switchq::sim {
namespace {

/// A threshold that rests on fewer arrivals can be far too low, and the next round then makes too
/// many copies. Empirical, on the systems of `calibrate rare`.
constexpr double fewest_visits = 4;

}  // namespace

double Rarity::threshold(int depth) const {
  return depth > this->depth() ? never : thresholds_[depth - 1];
}

void Rarity::learn(const ReadingCounts& counts, int unsplit, int deepest) {
  const std::vector<double>& weights = counts.weights();
  visits_.resize(std::max(visits_.size(), weights.size()));
  int depth = std::min(deepest, this->depth());
  double above = 0;
  for (std::size_t bin = weights.size(); bin-- > 0;) {
    while (depth > unsplit && threshold(depth) > ReadingCounts::lower_edge(bin)) --depth;
    const double copies = std::ldexp(1, std::max(0, depth - unsplit));
    visits_[bin].within += copies * weights[bin];
    visits_[bin].above += copies * above;
    above += weights[bin];
  }
  set_thresholds();
}

void Rarity::set_thresholds() {
  thresholds_.clear();
  double share = 1;
  for (std::size_t bin = 0; bin < visits_.size(); ++bin) {
    const auto [within, above] = visits_[bin];
    visits_at_top_ = within + above;
    if (above < fewest_visits) return;
    share *= above / (within + above);
    while (share <= std::ldexp(1, -depth() - 1)) {
      thresholds_.push_back(ReadingCounts::lower_edge(bin + 1));
    }
  }
}

}  // namespace switchq::sim
