#include "estimate/quantiles.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "estimate/estimators.hpp"

namespace switchq::sim {

QuantileEstimator::QuantileEstimator(const LogBins& bins) : bins_(bins), sums_(bins.size()) {}

void QuantileEstimator::add_block(std::span<const double> counts) {
  ++blocks_;
  std::size_t end = counts.size();
  while (end > 0 && counts[end - 1] == 0) --end;
  const double n = std::reduce(counts.begin(), counts.begin() + static_cast<std::ptrdiff_t>(end));
  double t = n;
  for (std::size_t bin = 0; bin < end; t -= counts[bin++]) {
    sums_[bin].t += t;
    sums_[bin].t_t += t * t;
    sums_[bin].t_n += t * n;
  }
}

double QuantileEstimator::count_from(std::size_t bin) const {
  return bin < sums_.size() ? sums_[bin].t : 0;
}

double QuantileEstimator::density(std::size_t bin) const {
  return (count_from(bin) - count_from(bin + 1)) / bins_.width(bin);
}

std::size_t QuantileEstimator::bin_with_share_above(double share) const {
  const double count = std::clamp(share * count_from(0), 0.5, count_from(0) - 0.5);
  const auto beyond =
      std::ranges::partition_point(sums_, [count](const Sums& sums) { return sums.t > count; });
  return static_cast<std::size_t>(std::max<std::ptrdiff_t>(beyond - sums_.begin() - 1, 0));
}

double QuantileEstimator::value_with_share_above(double share) const {
  const std::size_t bin = bin_with_share_above(share);
  // The first bin is where an atom at zero would be, and its whole width counts as error.
  if (bin == 0) return 0;
  const double into_bin = (count_from(bin) - share * count_from(0)) / density(bin);
  return bins_.lower_edge(bin) + std::clamp(into_bin, 0.0, bins_.width(bin));
}

double QuantileEstimator::variance_of_share_from(std::size_t bin) const {
  const double n = count_from(0);
  const Sums& sums = sums_[bin];
  const double share = sums.t / n;
  const double squares = sums.t_t - 2 * share * sums.t_n + share * share * sums_[0].t_t;
  return std::max(0.0, squares) * blocks_ / (blocks_ - 1) / (n * n);
}

/// Values are taken to be spread evenly within a bin. A slope of the density costs little; a lump,
/// which shows against the neighbouring bins, may lie anywhere in the bin.
double QuantileEstimator::binning_error(std::size_t bin) const {
  const double width = bins_.width(bin);
  if (bin <= 1) return width;
  const double here = density(bin);
  const double noise = 4 * std::sqrt(here / width);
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
  if (bin + 1 == sums_.size()) return missing(quantity, "beyond the range of the histogram");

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
  estimate.shape = {.degrees_of_freedom = std::min({blocks_ - 1, 255.0, slope_freedom}),
                    .skewness = (share < 0.5 ? 2 : -2) * share_error / rarer_share,
                    .bias_bound = binning_error(bin),
                    .range = positive_range};
  // Next to a gap in the distribution, a slightly different share means a very different value.
  if (const double far = std::max(moved_by(6), moved_by(-6)); far > 24 * std_error) {
    estimate.shape.bias_bound += far;
  }
  if (share_error > rarer_share / 8) {
    distrust(estimate,
             "interval unreliable: few independent observations lie beyond this quantile; use a "
             "larger budget");
  }
  return estimate;
}

}  // namespace switchq::sim
