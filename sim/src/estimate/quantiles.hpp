// Quantiles and their errors, from the histograms of independent blocks.
//
// R. S. Woodruff (1952), "Confidence intervals for medians and other position measures", Journal of
// the American Statistical Association 47(260), 635–646.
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

  [[nodiscard]] std::size_t bin_count() const { return bins_.size(); }
  [[nodiscard]] double observations() const { return count_from(0); }

  /// The level is `quantity.at`.
  [[nodiscard]] Estimate estimate(const Quantity& quantity) const;

 private:
  /// Entry i counts the values in bin i and above. It ends with the last bin that has any.
  using TailCounts = std::vector<double>;

  [[nodiscard]] double count_from(std::size_t bin) const;
  [[nodiscard]] double density(std::size_t bin) const;
  [[nodiscard]] std::size_t bin_with_share_above(double share) const;
  [[nodiscard]] double value_with_share_above(double share) const;
  [[nodiscard]] double variance_of_share_from(std::size_t bin) const;
  [[nodiscard]] double binning_error(std::size_t bin) const;

  LogBins bins_;
  /// The blocks are dealt out to these in turn.
  std::vector<TailCounts> batches_;
  TailCounts total_;
  std::size_t blocks_ = 0;
};

}  // namespace switchq::sim
