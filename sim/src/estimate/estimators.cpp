#include "estimate/estimators.hpp"

#include <algorithm>
#include <cmath>

#include "internal/metrics.hpp"

namespace switchq::sim {
namespace {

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
                    .bias_bound = clock_rounding * std::abs(value),
                    .range = range};
  return estimate;
}

/// For a quantity that only a few events may have moved from an end of its range, by `room`.
void allow_for_unseen_events(Estimate& estimate, double room, const Ratio& ratio) {
  const double trials = std::max(ratio.trials, 1.0);
  const double event_size = std::isfinite(estimate.shape.range.high) ? 1 : ratio.event_size;
  // So many equal events would have the same relative error.
  const double events = room == 0 ? 0 : std::pow(room / estimate.std_error, 2);
  estimate.shape.unseen_event = room / trials;
  if (events >= fewest_events || event_size == 0) return;
  expect_unseen_events(estimate, 1 / (event_size * std::max(1 / trials, ratio.long_stretch)));
  if (room == 0) estimate.note = "no such event was observed; the interval is a bound";
}

}  // namespace

Estimate estimate_ratio(const Batches& batches, const Quantity& quantity, const Ratio& ratio) {
  const double denominator = batches.total(ratio.denominator);
  if (denominator <= 0) return missing(quantity, "nothing of this kind was observed");
  const double value = batches.total(ratio.numerator) / denominator;
  const Spread spread = batches.spread(
      {{1 / denominator, ratio.numerator}, {-value / denominator, ratio.denominator}});
  if (!std::isfinite(value + spread.std_error)) return missing(quantity, "too large to represent");

  const Interval range = ratio.range.value_or(scenarios::range_of(quantity.metric));
  Estimate estimate = with_spread(batches, quantity, value, spread, range);
  allow_for_unseen_events(estimate, std::abs(signed_room(estimate.value.value_or(0), range)),
                          ratio);
  return estimate;
}

Estimate estimate_variance(const Batches& batches, const Quantity& quantity,
                           const DurationSlots& durations, double trials) {
  const double n = batches.total(durations.count);
  if (n < 2) return missing(quantity, "nothing of this kind was observed");
  const double mean = batches.total(durations.sum) / n;
  const double mean_square = batches.total(durations.squares) / n;
  const double value = (mean_square - mean * mean) * n / (n - 1);
  const Spread spread = batches.spread({{1 / n, durations.squares},
                                        {-2 * mean / n, durations.sum},
                                        {(2 * mean * mean - mean_square) / n, durations.count}});
  if (!std::isfinite(value + spread.std_error)) return missing(quantity, "too large to represent");

  Estimate estimate =
      with_spread(batches, quantity, value, spread, scenarios::range_of(quantity.metric));
  estimate.shape.bias_bound = clock_rounding * mean_square;
  estimate.shape.unseen_event = mean_square / std::max(trials, 1.0);
  return estimate;
}

double length_biased_mean(const Batches& batches, const DurationSlots& durations) {
  const double total = batches.total(durations.sum);
  return total > 0 ? batches.total(durations.squares) / total : 0;
}

Estimate either_of(const Quantity& quantity, const Estimate& one, const Estimate& other,
                   bool independent) {
  Estimate sum = one.reliable && !other.reliable ? other : one;
  sum.quantity = quantity;
  if (is_certain(other) && other.value == 0) return sum;
  if (is_certain(one) && one.value == 0) {
    sum = other;
    sum.quantity = quantity;
    return sum;
  }
  sum.value = std::min(1.0, one.value.value_or(0) + other.value.value_or(0));
  sum.std_error =
      independent ? std::hypot(one.std_error, other.std_error) : one.std_error + other.std_error;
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

}  // namespace switchq::sim
