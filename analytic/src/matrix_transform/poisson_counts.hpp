// The law of the number N of Poisson events within a random time: the weights of uniformisation.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::analytic::matrix {

/// Every entry is a sum of positive terms, and keeps its digits down to about 1e-290.
struct PoissonCounts {
  /// P(N = j), for j below the size.
  std::vector<double> exactly;
  /// For j up to the size: P(N ≥ j), E X and E X(X − 1)/2, where X = max(N − j, 0). The last is
  /// infinite if the time has no second moment.
  std::vector<double> at_least;
  std::vector<double> excess;
  std::vector<double> excess_pairs;
  double relative_error = 0;
};

/// For events at this rate within `time` + `shift`, which must have a finite mean.
PoissonCounts poisson_counts(const Distribution& time, double shift, double rate, std::size_t size);

}  // namespace switchq::analytic::matrix
