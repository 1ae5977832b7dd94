#include "trust/magnitudes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "distributions/law.hpp"
#include "estimate/estimators.hpp"

namespace switchq::sim {
namespace {

/// An exponential tail holds a share p² beyond twice the point that has p beyond it, which is next
/// to nothing. So only heavier tails and values that stand apart count as rare and large.
constexpr int doublings_beyond_common = 1;

}  // namespace

RareValues& RareValues::operator+=(const RareValues& other) {
  return *this = {count + other.count,         sum + other.sum,
                  squares + other.squares,     cubes + other.cubes,
                  whole_sum + other.whole_sum, whole_squares + other.whole_squares};
}

// The odd factor keeps round values away from the edges.
Magnitudes::Magnitudes(double unit) : unit_(1.0123456789 * unit) {}

double Magnitudes::lower_edge(int bin) const { return std::ldexp(unit_, bin - bin_count / 2); }

void Magnitudes::add(const Distribution& distribution, const Draws& draws) {
  if (draws.rate == 0 || draws.factor == 0 || maximum(distribution) == 0) return;
  const SharedLaw law = law_of(distribution);
  const auto share_above = [&](int bin) {
    const double x = std::min(lower_edge(bin), draws.largest);
    return law->survival(x / draws.factor) * std::exp(-draws.cut_rate * x);
  };
  double above = share_above(0);
  for (int bin = 0; bin < bin_count && above > 0; ++bin) {
    const double from_here = std::exchange(above, share_above(bin + 1));
    const double rate = draws.rate * std::max(0.0, from_here - above);
    bins_[bin].rate += rate;
    bins_[bin].weighted_rate += rate * draws.weight;
  }
}

int Magnitudes::first_rare_bin(double elapsed_time) const {
  int last_common = bin_count - 1;
  for (double drawn = 0; last_common >= 0; --last_common) {
    drawn += bins_[last_common].rate * elapsed_time;
    if (drawn >= fewest_events) break;
  }
  return last_common + doublings_beyond_common + 1;
}

RareValues Magnitudes::rare_in(double elapsed_time) const {
  const int first_rare = first_rare_bin(elapsed_time);
  RareValues found;
  for (int bin = 0; bin < bin_count; ++bin) {
    const double value = middle(bin);
    const double sum = bins_[bin].weighted_rate * value;
    found += {.whole_sum = sum, .whole_squares = sum * value};
    if (bin >= first_rare) found += {bins_[bin].rate, sum, sum * value, sum * value * value};
  }
  return found;
}

double Magnitudes::rare_sum_in(double elapsed_time,
                               const std::function<double(double)>& weight) const {
  double sum = 0;
  for (int bin = first_rare_bin(elapsed_time); bin < bin_count; ++bin) {
    sum += bins_[bin].weighted_rate * middle(bin) * weight(lower_edge(bin + 1));
  }
  return sum;
}

}  // namespace switchq::sim
