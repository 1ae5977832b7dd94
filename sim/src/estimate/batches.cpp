#include "estimate/batches.hpp"

#include <algorithm>
#include <cmath>

#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/skewness.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/variance.hpp>

namespace switchq::sim {
namespace {

namespace stats = boost::accumulators;

/// A scenario with very many measuring points gets fewer batches, to stay near 16 MB.
std::size_t batches_for(std::size_t slot_count) {
  return std::clamp<std::size_t>((std::size_t{1} << 21) / slot_count, 32, 256);
}

}  // namespace

Batches::Batches(std::size_t slot_count)
    : most_batches_(batches_for(slot_count)), totals_(slot_count) {}

void Batches::add(const Tally& tally) {
  if (batches_.size() < most_batches_) batches_.emplace_back(totals_.size());
  Tally& batch = batches_[blocks_++ % most_batches_];
  for (Slot slot = 0; slot < totals_.size(); ++slot) {
    batch[slot] += tally[slot];
    totals_[slot] += tally[slot];
  }
}

double Batches::effective_size(Slot slot) const {
  double squared_shares = 0;
  for (const Tally& batch : batches_) squared_shares += std::pow(batch[slot] / totals_[slot], 2);
  return 1 / squared_shares;
}

Spread Batches::spread(std::initializer_list<Term> terms) const {
  std::vector<double> residuals(batches_.size());
  double largest = 0;
  for (std::size_t b = 0; b < batches_.size(); ++b) {
    for (const Term& term : terms) residuals[b] += term.coefficient * batches_[b][term.slot];
    largest = std::max(largest, std::abs(residuals[b]));
  }
  if (largest == 0 || batches_.size() < 2) return {};

  // Scaled, because the cube of a tiny probability would underflow.
  stats::accumulator_set<double, stats::stats<stats::tag::variance, stats::tag::skewness>> moments;
  for (const double residual : residuals) moments(residual / largest);
  const double variance = stats::variance(moments);
  if (variance < 1e-12) return {};
  const auto n = static_cast<double>(batches_.size());
  return {.std_error = largest * n * std::sqrt(variance / (n - 1)),
          .skewness = stats::skewness(moments) / std::sqrt(n)};
}

}  // namespace switchq::sim
