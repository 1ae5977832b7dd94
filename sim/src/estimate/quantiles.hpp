// Quantiles and their errors, from the histograms of independent blocks.
#pragma once

#include <span>
#include <vector>

#include <switchq/results.hpp>

#include "measure/log_bins.hpp"

namespace switchq::sim {

/// Woodruff's method: the error of the share above the quantile, which is a plain ratio estimate,
/// is carried back through the distribution function.
class QuantileEstimator {
 public:
  explicit QuantileEstimator(const LogBins& bins);

  /// `counts` has an entry for each bin.
  void add_block(std::span<const double> counts);

  /// The level is `quantity.at`.
  [[nodiscard]] Estimate estimate(const Quantity& quantity) const;

 private:
  /// Sums over the blocks. T is a block's count in this bin and above, and N its whole count.
  struct Sums {
    double t = 0;
    double t_t = 0;
    double t_n = 0;
  };

  [[nodiscard]] double count_from(std::size_t bin) const;
  [[nodiscard]] double density(std::size_t bin) const;
  [[nodiscard]] std::size_t bin_with_share_above(double share) const;
  [[nodiscard]] double value_with_share_above(double share) const;
  [[nodiscard]] double variance_of_share_from(std::size_t bin) const;
  [[nodiscard]] double binning_error(std::size_t bin) const;

  LogBins bins_;
  std::vector<Sums> sums_;
  double blocks_ = 0;
};

}  // namespace switchq::sim
