#include "trust/sample_check.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "trust/doubt.hpp"

namespace switchq::sim {
namespace {

/// The spread of fewer batches is itself uncertain by more than a quarter, 1/√(2 × 9).
constexpr double fewest_batches = 10;

/// That of 16 equal events. It is 2.5 times the relative error at which `SaturationCheck` warns, so
/// that chance seldom brings a run here that the scenario has cleared.
constexpr double most_relative_error = 0.25;

/// The share beyond a quantile is then known to an eighth, if the observations are independent.
constexpr double fewest_beyond_quantile = 64;

/// Empirical, on the systems of `calibrate rare`.
constexpr double most_sample_skewness = 0.2;

/// No error matters that is less than the room left for unseen events.
bool is_mainly_sampling_error(const Estimate& estimate) {
  return estimate.std_error > estimate.shape.unseen_event / 2;
}

void distrust_if_vague(Estimate& estimate) {
  if (estimate.std_error > most_relative_error * estimate.value.value_or(0) &&
      is_mainly_sampling_error(estimate)) {
    distrust(estimate, Doubt::few_long_stretches);
  }
}

}  // namespace

Estimate checked_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio) {
  Estimate estimate = estimate_ratio(batches, quantity, ratio);
  distrust_if_scant(estimate, batches, ratio.denominator, ratio.trials);
  // Where the size of an event is known, the interval already allows for their being few.
  if (std::isinf(estimate.shape.range.high) && ratio.event_size == 0) distrust_if_vague(estimate);
  return estimate;
}

Estimate checked_variance(const Batches& batches, const Quantity& quantity,
                          const DurationSlots& durations, double trials) {
  Estimate estimate = estimate_variance(batches, quantity, durations, trials);
  distrust_if_scant(estimate, batches, durations.count, trials);
  distrust_if_vague(estimate);
  return estimate;
}

void distrust_if_scant(Estimate& estimate, const Batches& batches, Slot weight, double trials) {
  const auto only = [&](double observations) {
    distrust(estimate, Doubt::few_observations, fmt::format("{:.0f}", observations));
  };
  // A batch that holds most of the data sets the estimate, and so seems to lie right on it.
  if (const double effective = batches.effective_size(weight); effective < fewest_batches) {
    only(effective);
  }
  if (trials < fewest_observations) only(trials);
}

void distrust_if_few_beyond(Estimate& quantile, double observations) {
  const double level = std::get<double>(quantile.quantity.at);
  const double error_of_share = std::abs(quantile.shape.skewness) / skewness_per_relative_error;
  if (observations * std::min(level, 1 - level) < fewest_beyond_quantile ||
      error_of_share > most_relative_error) {
    distrust(quantile, Doubt::few_beyond_quantile);
  }
}

bool is_too_skewed(const Estimate& estimate) {
  return std::abs(estimate.shape.skewness) > most_sample_skewness &&
         is_mainly_sampling_error(estimate);
}

}  // namespace switchq::sim
