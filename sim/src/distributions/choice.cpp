#include "distributions/choice.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include <boost/random/uniform_01.hpp>

#include "distributions/families.hpp"

namespace switchq::sim {

Choice::Choice(const std::vector<double>& weights) : share_up_to_(weights.size()) {
  std::partial_sum(weights.begin(), weights.end(), share_up_to_.begin());
  const double total = share_up_to_.back();
  for (double& share : share_up_to_) share /= total;

  // With 16 cells or more for each weight, at most one search in 16 takes a second step.
  guide_.resize(std::bit_ceil(std::max<std::size_t>(256, 16 * weights.size())));
  cells_ = static_cast<double>(guide_.size());
  std::uint32_t first = 0;
  for (std::size_t cell = 0; cell < guide_.size(); ++cell) {
    while (static_cast<double>(cell) / cells_ >= share_up_to_[first]) ++first;
    guide_[cell] = first;
  }
}

Sampler index_sampler(const std::vector<double>& weights) {
  if (std::ranges::max(weights) == 0) return sampler_of(law_of(Deterministic{0}));
  return [choice = Choice(weights)](Stream& stream, std::span<double> out) {
    families::fill_with(stream, out, [&](Stream& bits) {
      return static_cast<std::int32_t>(choice.at(boost::random::uniform_01<>()(bits)));
    });
  };
}

}  // namespace switchq::sim
