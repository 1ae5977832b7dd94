// What a sample shows of its own weakness. These checks need nothing from the scenario.
//
// They are kept lenient on purpose. A run that happens to be calm has a low estimate, a low spread
// and little skew all at once, so a strict test of the sample would pass just the runs that miss.
#pragma once

#include "estimate/estimators.hpp"

namespace switchq::sim {

/// A mean of 200 exponential values has the skewness 2/√200 = 0.14, which the interval allows for.
/// Empirical for longer tails, on the systems of `calibrate small-budgets`.
inline constexpr double fewest_observations = 200;

/// `estimate_ratio`, distrusted if its sample is scant.
Estimate checked_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio);

/// `estimate_variance`, likewise.
Estimate checked_variance(const Batches& batches, const Quantity& quantity,
                          const DurationSlots& durations, double trials);

/// Distrusts an average over `weight` if it has few independent trials, or lies in few batches.
void distrust_if_scant(Estimate& estimate, const Batches& batches, Slot weight, double trials);

/// For a quantile of so many observations.
void distrust_if_few_beyond(Estimate& quantile, double observations);

/// The strict test, for an estimator whose skewness cannot be foreseen from the scenario.
bool is_too_skewed(const Estimate& estimate);

}  // namespace switchq::sim
