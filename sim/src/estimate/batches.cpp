#include "estimate/batches.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/sample_moments.hpp"

namespace switchq::sim {
namespace {

/// Residuals that differ by less than a millionth of their size differ only by rounding.
constexpr double least_relative_variance = 1e-12;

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

  // Scaled, because the square of a tiny probability would underflow.
  for (double& residual : residuals) residual /= largest;
  const SampleMoments moments = sample_moments(residuals);
  if (moments.variance < least_relative_variance) return {};
  const auto n = static_cast<double>(batches_.size());
  return {.std_error = largest * std::sqrt(n * moments.variance),
          .skewness = moments.skewness / std::sqrt(n)};
}

}  // namespace switchq::sim
