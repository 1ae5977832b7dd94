#pragma once

#include <numeric>
#include <span>

namespace switchq::sim {

inline double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace switchq::sim
