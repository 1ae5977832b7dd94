#include "estimate/quantiles.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/estimators.hpp"
#include "estimate/sample_moments.hpp"
#include "internal/metrics.hpp"

namespace switchq::sim {
namespace {

/// A histogram is far larger than a tally. With 64 batches Student's t is 2% above its limit.
constexpr std::size_t histogram_batches = 64;

/// A count n has the standard deviation √n. Chance exceeds four of them once in 16,000 times.
constexpr double clear_in_deviations = 4;

/// Where the density is smooth, a share that is off by six standard errors moves the quantile by
/// six of its own. Four times that is taken for a gap. Empirical, on discrete service times.
constexpr double far_in_errors = 6;
constexpr double gap_in_errors = 4 * far_in_errors;

/// Of the share beyond the quantile. The last of it leads to the sample's largest value, which is
/// far away without any gap.
constexpr double most_share_probed = 7.0 / 8;

double entry_or_zero(const std::vector<double>& counts, std::size_t bin) {
  return bin < counts.size() ? counts[bin] : 0;
}

}  // namespace

QuantileEstimator::QuantileEstimator(const LogBins& bins) : bins_(bins) {}

void QuantileEstimator::add_block(std::span<const double> counts) {
  if (batches_.size() < histogram_batches) batches_.emplace_back();
  TailCounts& batch = batches_[blocks_++ % histogram_batches];
  std::size_t end = counts.size();
  while (end > 0 && counts[end - 1] == 0) --end;
  for (TailCounts* sums : {&batch, &total_}) {
    if (sums->size() < end) sums->resize(end);
    double from_here = 0;
    for (std::size_t bin = end; bin-- > 0;) (*sums)[bin] += from_here += counts[bin];
  }
}

double QuantileEstimator::count_from(std::size_t bin) const { return entry_or_zero(total_, bin); }

double QuantileEstimator::density(std::size_t bin) const {
  return (count_from(bin) - count_from(bin + 1)) / bins_.width(bin);
}

std::size_t QuantileEstimator::bin_with_share_above(double share) const {
  const double count = std::clamp(share * count_from(0), 0.5, count_from(0) - 0.5);
  const auto beyond =
      std::ranges::partition_point(total_, [count](double from_bin) { return from_bin > count; });
  return static_cast<std::size_t>(std::max<std::ptrdiff_t>(beyond - total_.begin() - 1, 0));
}

double QuantileEstimator::value_with_share_above(double share) const {
  const std::size_t bin = bin_with_share_above(share);
  // The first bin is where an atom at zero would be, and its whole width counts as error.
  if (bin == 0) return 0;
  const double into_bin = (count_from(bin) - share * count_from(0)) / density(bin);
  return bins_.lower_edge(bin) + std::clamp(into_bin, 0.0, bins_.width(bin));
}

// The variance of a ratio of totals, by the delta method.
double QuantileEstimator::variance_of_share_from(std::size_t bin) const {
  std::vector<double> above;
  std::vector<double> all;
  for (const TailCounts& batch : batches_) {
    above.push_back(entry_or_zero(batch, bin));
    all.push_back(entry_or_zero(batch, 0));
  }
  const double n = count_from(0);
  const double share = count_from(bin) / n;
  const double of_one_batch = sample_moments(above).variance -
                              2 * share * sample_covariance(above, all) +
                              share * share * sample_moments(all).variance;
  return std::max(0.0, of_one_batch) * static_cast<double>(batches_.size()) / (n * n);
}

/// Values are taken to be spread evenly within a bin. If the density changes by a share d across
/// it, that is off by at most d/8 of its width. An atom shows as a bin that stands out from its
/// neighbours, and may lie anywhere in it.
double QuantileEstimator::binning_error(std::size_t bin) const {
  const double width = bins_.width(bin);
  if (bin <= 1) return width;
  const double here = density(bin);
  const double noise = clear_in_deviations * std::sqrt(here / width);
  const double lump = std::abs(here - (density(bin - 1) + density(bin + 1)) / 2);
  const double slope = std::abs(density(bin + 1) - density(bin - 1)) / 2;
  const double unevenness = (lump > noise ? 2 * lump : 0) + (slope > noise / 2 ? slope / 8 : 0);
  return width * std::min(1.0, unevenness / here);
}

Estimate QuantileEstimator::estimate(const Quantity& quantity) const {
  const double n = count_from(0);
  if (n < 2 || blocks_ < 2) return missing(quantity, "nothing of this kind was observed");
  const double share = 1 - std::get<double>(quantity.at);
  const std::size_t bin = bin_with_share_above(share);
  if (bin + 1 == bins_.size()) return missing(quantity, "beyond the range of the histogram");

  const double share_error =
      std::sqrt(std::max((variance_of_share_from(bin) + variance_of_share_from(bin + 1)) / 2,
                         share * (1 - share) / n));
  const double value = value_with_share_above(share);
  const auto moved_by = [&](double errors) {
    return std::abs(value_with_share_above(share - errors * share_error) - value);
  };
  const double std_error = (moved_by(2) + moved_by(-2)) / 4;
  const double rarer_share = std::min(share, 1 - share);

  // The slope of the distribution function is read off the few observations near the quantile.
  const double slope_freedom = std::max(1.0, 2 * rarer_share / share_error);

  Estimate estimate{.quantity = quantity, .value = value, .std_error = std_error};
  estimate.shape = {
      .degrees_of_freedom = std::min({static_cast<double>(batches_.size()) - 1, slope_freedom}),
      .skewness = (share < 0.5 ? 1 : -1) * skewness_per_relative_error * share_error / rarer_share,
      .bias_bound = binning_error(bin),
      .range = scenarios::range_of(quantity.metric)};
  // Next to a gap in the distribution, a slightly different share means a very different value.
  const double probe = std::min(far_in_errors, most_share_probed * rarer_share / share_error);
  if (const double far = std::max(moved_by(probe), moved_by(-probe));
      far > gap_in_errors * std_error) {
    estimate.shape.bias_bound += far;
  }
  return estimate;
}

}  // namespace switchq::sim
