#include "distributions/paired_services.hpp"

#include <algorithm>
#include <limits>

namespace switchq::sim {

PairedServices::PairedServices(const Pairs& pairs) {
  pairs_.reserve(pairs.volumes->size());
  for (std::size_t i = 0; i < pairs.volumes->size(); ++i) {
    pairs_.emplace_back((*pairs.volumes)[i], (*pairs.services)[i]);
  }
  std::ranges::sort(pairs_);
}

double PairedServices::pick(double volume, double above, double uniform) const {
  const auto first = std::upper_bound(pairs_.begin(), pairs_.end(), std::pair(volume, above));
  const auto end = std::upper_bound(first, pairs_.end(),
                                    std::pair(volume, std::numeric_limits<double>::infinity()));
  if (first == end) return above;
  return first[static_cast<std::ptrdiff_t>(uniform * static_cast<double>(end - first))].second;
}

}  // namespace switchq::sim
