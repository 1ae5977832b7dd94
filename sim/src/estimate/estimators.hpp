// From batches to estimates. Intervals are added later, by `interval_at`.
#pragma once

#include <limits>
#include <string>

#include <switchq/results.hpp>

#include "estimate/batches.hpp"
#include "internal/facts.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

inline constexpr Interval probability_range{0, 1};
inline constexpr Interval positive_range{0, std::numeric_limits<double>::infinity()};

/// With fewer independent observations, an average of skewed values is too far from normal.
inline constexpr double fewest_observations = 200;

/// Fewer events of a kind than this say little about how large such an event can be.
inline constexpr double fewest_events = 30;

struct Ratio {
  Slot numerator = 0;
  Slot denominator = 0;
  Interval range = probability_range;
  /// How many independent chances the run had to see an event. It bounds what was never seen.
  double trials = 0;
  /// The share of the run that one rare event can take up, if that is more than one trial.
  double long_stretch = 0;
};

/// The ratio of two totals; without a value if the denominator is 0.
Estimate estimate_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio);

Estimate estimate_variance(const Batches& batches, const Quantity& quantity,
                           const DurationSlots& durations);

/// The mean length of the duration that a random moment of them all falls into.
double length_biased_mean(const Batches& batches, const DurationSlots& durations);

/// The probability that either of two exclusive events occurs, from independent estimates that have
/// values.
Estimate either_of(const Quantity& quantity, const Estimate& one, const Estimate& other);

/// A value that the rules of the system leave no doubt about.
Estimate certain(const Quantity& quantity, double value, const std::string& reason);
using scenarios::is_certain;

Estimate missing(const Quantity& quantity, const std::string& reason);

/// Widens the interval of a bounded quantity by what any one of so many trials could change.
void expect_unseen_events(Estimate& estimate, double trials);

/// Distrusts an average over `weight` if it has few independent trials, or lies in few batches.
void distrust_if_scant(Estimate& estimate, const Batches& batches, Slot weight, double trials);

/// Marks an estimate that has a value as unreliable. The first reason given stands.
void distrust(Estimate& estimate, const std::string& reason);

}  // namespace switchq::sim
