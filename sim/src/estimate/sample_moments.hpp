// Means, variances and covariances of blocks and batches, by Boost.Accumulators.
#pragma once

#include <span>

namespace switchq::sim {

struct SampleMoments {
  double mean = 0;
  /// Divided by n − 1; 0 for fewer than two values.
  double variance = 0;
  /// 0 if the variance is.
  double skewness = 0;
};

SampleMoments sample_moments(std::span<const double> values);

/// Of two samples of one size, divided by n − 1; 0 for fewer than two pairs.
double sample_covariance(std::span<const double> first, std::span<const double> second);

}  // namespace switchq::sim
