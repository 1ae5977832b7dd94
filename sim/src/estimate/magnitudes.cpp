#include "estimate/magnitudes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimate/estimators.hpp"
#include "rare/tail.hpp"

namespace switchq::sim {
namespace {

/// A tail that falls exponentially has next to nothing this far beyond its common values.
constexpr int doublings_in_a_leap = 1;

}  // namespace

Leaps& Leaps::operator+=(const Leaps& other) {
  return *this = {count + other.count, sum + other.sum, squares + other.squares,
                  whole_sum + other.whole_sum, whole_squares + other.whole_squares};
}

// The odd factor keeps round values away from the edges.
Magnitudes::Magnitudes(double unit) : unit_(1.0123456789 * unit) {}

double Magnitudes::lower_edge(int bin) const { return std::ldexp(unit_, bin - bin_count / 2); }

void Magnitudes::add(const Distribution& distribution, const Draws& draws) {
  if (draws.rate == 0 || draws.factor == 0 || maximum(distribution) == 0) return;
  const Tail tail(distribution, {});
  const auto share_above = [&](int bin) {
    const double x = std::min(lower_edge(bin), draws.largest);
    return tail.survival(x / draws.factor) * std::exp(-draws.cut_rate * x);
  };
  double above = share_above(0);
  for (int bin = 0; bin < bin_count && above > 0; ++bin) {
    const double from_here = std::exchange(above, share_above(bin + 1));
    const double rate = draws.rate * std::max(0.0, from_here - above);
    bins_[bin].rate += rate;
    bins_[bin].weighted_rate += rate * draws.weight;
  }
}

Leaps Magnitudes::leaps(double elapsed_time) const {
  int last_common = bin_count - 1;
  for (double drawn = 0; last_common >= 0; --last_common) {
    drawn += bins_[last_common].rate * elapsed_time;
    if (drawn >= fewest_events) break;
  }
  Leaps found;
  for (int bin = 0; bin < bin_count; ++bin) {
    const double value = 1.5 * lower_edge(bin);
    const double sum = bins_[bin].weighted_rate * value;
    found += {.whole_sum = sum, .whole_squares = sum * value};
    if (bin > last_common + doublings_in_a_leap) found += {bins_[bin].rate, sum, sum * value};
  }
  return found;
}

}  // namespace switchq::sim
