#include "estimate/estimators.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace switchq::sim {
namespace {

constexpr double fewest_batches = 10;

/// Sums of millions of clock differences are no better than this, relative to their size.
constexpr double rounding = 1e-11;

/// An average of rare, clustered contributions has about twice its relative error as skewness. The
/// sample's own skewness is too low just when it matters: when the largest contributions are
/// absent.
constexpr double skewness_per_relative_error = 2;

/// Beyond this the skewness correction no longer keeps the coverage.
constexpr double most_skewness = 0.2;

std::string too_little_data(double observations) {
  return fmt::format(
      "interval unreliable: only {:.0f} independent observations; use a larger budget",
      observations);
}

/// The distance to the nearer end of the range, negative if that is the upper end.
double signed_room(double value, const Interval& range) {
  return value - range.low <= range.high - value ? value - range.low : value - range.high;
}

Estimate with_spread(const Batches& batches, const Quantity& quantity, double value,
                     const Spread& spread, const Interval& range) {
  value = std::clamp(value, range.low, range.high);
  const double room = signed_room(value, range);
  const double least_skewness =
      room == 0 ? 0 : skewness_per_relative_error * spread.std_error / room;
  Estimate estimate{.quantity = quantity, .value = value, .std_error = spread.std_error};
  estimate.shape = {.degrees_of_freedom = static_cast<double>(batches.size()) - 1,
                    .skewness = std::abs(spread.skewness) > std::abs(least_skewness)
                                    ? spread.skewness
                                    : least_skewness,
                    .bias_bound = rounding * std::abs(value),
                    .range = range};
  return estimate;
}

/// Skew does no harm to a mean whose whole error is less than the room left for unseen events.
void distrust_if_skewed(Estimate& estimate) {
  if (std::abs(estimate.shape.skewness) > most_skewness &&
      estimate.std_error > estimate.shape.unseen_event / 2) {
    distrust(estimate,
             "interval unreliable: a few long stretches carry the estimate; use a larger budget");
  }
}

/// For a bounded quantity near an end of its range, which only a few events move it from.
void allow_for_unseen_events(Estimate& estimate, double room, double trials, double long_stretch) {
  const double events = room == 0 ? 0 : std::pow(room / estimate.std_error, 2);
  if (events >= fewest_events) {
    estimate.shape.unseen_event = room / trials;
    return;
  }
  expect_unseen_events(estimate, 1 / std::max(1 / trials, long_stretch));
  if (estimate.reliable && room == 0)
    estimate.note = "no such event was observed; the interval is a bound";
}

}  // namespace

Estimate estimate_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio) {
  const double denominator = batches.total(ratio.denominator);
  if (denominator <= 0) return missing(quantity, "nothing of this kind was observed");
  const double value = batches.total(ratio.numerator) / denominator;
  const Spread spread = batches.spread(
      {{1 / denominator, ratio.numerator}, {-value / denominator, ratio.denominator}});
  if (!std::isfinite(value + spread.std_error)) return missing(quantity, "too large to represent");

  Estimate estimate = with_spread(batches, quantity, value, spread, ratio.range);
  distrust_if_scant(estimate, batches, ratio.denominator, ratio.trials);
  const double room = std::abs(signed_room(estimate.value.value_or(0), ratio.range));
  const double trials = std::max(ratio.trials, 1.0);
  if (std::isfinite(ratio.range.high)) {
    allow_for_unseen_events(estimate, room, trials, ratio.long_stretch);
  } else {
    estimate.shape.unseen_event = room / trials;
    distrust_if_skewed(estimate);
  }
  return estimate;
}

Estimate estimate_variance(const Batches& batches, const Quantity& quantity,
                           const DurationSlots& durations) {
  const double n = batches.total(durations.count);
  if (n < 2) return missing(quantity, "nothing of this kind was observed");
  const double mean = batches.total(durations.sum) / n;
  const double mean_square = batches.total(durations.squares) / n;
  const double value = (mean_square - mean * mean) * n / (n - 1);
  const Spread spread = batches.spread({{1 / n, durations.squares},
                                        {-2 * mean / n, durations.sum},
                                        {(2 * mean * mean - mean_square) / n, durations.count}});
  if (!std::isfinite(value + spread.std_error)) return missing(quantity, "too large to represent");

  Estimate estimate = with_spread(batches, quantity, value, spread, positive_range);
  estimate.shape.bias_bound = rounding * mean_square;
  estimate.shape.unseen_event = mean_square / n;
  distrust_if_scant(estimate, batches, durations.count, n);
  distrust_if_skewed(estimate);
  return estimate;
}

double length_biased_mean(const Batches& batches, const DurationSlots& durations) {
  const double total = batches.total(durations.sum);
  return total > 0 ? batches.total(durations.squares) / total : 0;
}

Estimate either_of(const Quantity& quantity, const Estimate& one, const Estimate& other) {
  Estimate sum = one.reliable && !other.reliable ? other : one;
  sum.quantity = quantity;
  if (is_certain(other) && other.value == 0) return sum;
  sum.value = std::min(1.0, one.value.value_or(0) + other.value.value_or(0));
  sum.std_error = std::hypot(one.std_error, other.std_error);
  const auto skewness_from = [&sum](const Estimate& part) {
    return part.std_error > 0 ? part.shape.skewness * std::pow(part.std_error / sum.std_error, 3)
                              : 0;
  };
  sum.shape = {
      .degrees_of_freedom = std::min(one.shape.degrees_of_freedom, other.shape.degrees_of_freedom),
      .skewness = skewness_from(one) + skewness_from(other),
      .unseen_event = std::max(one.shape.unseen_event, other.shape.unseen_event),
      .bias_bound = one.shape.bias_bound + other.shape.bias_bound,
      .range = probability_range};
  return sum;
}

Estimate certain(const Quantity& quantity, double value, const std::string& reason) {
  return {.quantity = quantity, .value = value, .note = reason, .shape = {.range = {value, value}}};
}

Estimate missing(const Quantity& quantity, const std::string& reason) {
  return {.quantity = quantity, .note = reason};
}

void expect_unseen_events(Estimate& estimate, double trials) {
  estimate.shape.unseen_event = 1 / trials;
  if (estimate.note.empty())
    estimate.note = "few such events were observed; the interval errs on the wide side";
}

void distrust_if_scant(Estimate& estimate, const Batches& batches, Slot weight, double trials) {
  // A batch that holds most of the data sets the estimate, and so seems to lie right on it.
  const double effective = batches.effective_size(weight);
  if (effective < fewest_batches) distrust(estimate, too_little_data(effective));
  if (trials < fewest_observations) distrust(estimate, too_little_data(trials));
}

void distrust(Estimate& estimate, const std::string& reason) {
  if (!estimate.value || !estimate.reliable || is_certain(estimate)) return;
  estimate.reliable = false;
  estimate.note = reason;
}

}  // namespace switchq::sim
