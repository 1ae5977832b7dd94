#include "estimate/sample_moments.hpp"

#include <cmath>

#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/covariance.hpp>
#include <boost/accumulators/statistics/mean.hpp>
#include <boost/accumulators/statistics/moment.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/variance.hpp>
#include <boost/accumulators/statistics/variates/covariate.hpp>

namespace switchq::sim {
namespace {

namespace stats = boost::accumulators;

/// Boost divides by n.
double unbiased(double by_n, std::size_t size) {
  const auto n = static_cast<double>(size);
  return by_n * n / (n - 1);
}

}  // namespace

// `variance` is Boost's running form, since its lazy one subtracts raw moments and can lose every
// digit. Its `skewness` does the same, so the third moment is taken about the mean instead.
SampleMoments sample_moments(std::span<const double> values) {
  if (values.size() < 2) return {.mean = values.empty() ? 0 : values.front()};
  stats::accumulator_set<double, stats::stats<stats::tag::mean, stats::tag::variance>> plain;
  for (const double value : values) plain(value);
  const double mean = stats::mean(plain);
  const double deviation = std::sqrt(stats::variance(plain));
  if (deviation == 0) return {.mean = mean};
  stats::accumulator_set<double, stats::stats<stats::tag::moment<3>>> standardised;
  for (const double value : values) standardised((value - mean) / deviation);
  return {mean, unbiased(stats::variance(plain), values.size()), stats::moment<3>(standardised)};
}

double sample_covariance(std::span<const double> first, std::span<const double> second) {
  if (first.size() < 2) return 0;
  using Covariance = stats::tag::covariance<double, stats::tag::covariate1>;
  stats::accumulator_set<double, stats::stats<Covariance>> pairs;
  for (std::size_t i = 0; i < first.size(); ++i) pairs(first[i], stats::covariate1 = second[i]);
  return unbiased(stats::covariance(pairs), first.size());
}

}  // namespace switchq::sim
