// From batches to estimates. Intervals are added later, by `interval_at`, and warnings by trust/.
#pragma once

#include <limits>
#include <optional>
#include <string>

#include <switchq/results.hpp>

#include "estimate/batches.hpp"
#include "internal/facts.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

inline constexpr Interval probability_range{0, 1};
inline constexpr Interval positive_range{0, std::numeric_limits<double>::infinity()};

/// Fewer events of a kind than this say little about how large such an event can be: the largest
/// of n is exceeded by a share 1/(n + 1) of all, which is about a 95% interval's tail from here on.
inline constexpr double fewest_events = 30;

/// A Poisson number of exponential contributions has 1.5 times its relative error as skewness, and
/// 2 allows for somewhat longer tails. It is a floor, because the sample's own skewness is too low
/// just when it matters: when the largest contributions are absent.
inline constexpr double skewness_per_relative_error = 2;

struct Ratio {
  Slot numerator = 0;
  Slot denominator = 0;
  /// How many independent chances the run had to see an event. It bounds what was never seen.
  double trials = 0;
  /// The share of the run that one rare event can take up, if that is more than one trial.
  double long_stretch = 0;
  /// For a mean without an upper bound that is 0 but for some events: its size during one.
  double event_size = 0;
  /// If it is not the range that the table of metrics gives.
  std::optional<Interval> range;
};

/// The ratio of two totals; without a value if the denominator is 0.
Estimate estimate_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio);

/// `trials` is as in `Ratio`.
Estimate estimate_variance(const Batches& batches, const Quantity& quantity,
                           const DurationSlots& durations, double trials);

/// The mean length of the duration that a random moment of them all falls into.
double length_biased_mean(const Batches& batches, const DurationSlots& durations);

/// The probability that either of two exclusive events occurs, from estimates that have values.
/// Unless they are `independent`, their errors are taken to add up.
Estimate either_of(const Quantity& quantity, const Estimate& one, const Estimate& other,
                   bool independent = true);

/// A value that the rules of the system leave no doubt about.
Estimate certain(const Quantity& quantity, double value, const std::string& reason);
using scenarios::is_certain;

Estimate missing(const Quantity& quantity, const std::string& reason);

/// Widens the interval by what any one of so many trials could change, if it added 1.
void expect_unseen_events(Estimate& estimate, double trials);

}  // namespace switchq::sim
