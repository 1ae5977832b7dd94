#include "trust/stationary_checks.hpp"

#include <algorithm>

#include "estimate/estimators.hpp"
#include "trust/doubt.hpp"
#include "trust/rare_value_check.hpp"
#include "trust/regime_check.hpp"
#include "trust/saturation_check.hpp"
#include "trust/tail_check.hpp"

namespace switchq::sim {
namespace {

/// Chance goes this far to one side about once in 700 runs.
constexpr double clear_in_std_errors = 3;

/// The pilot asks for three long sojourns, and a run finds fault only below two, so that chance
/// does not. Empirical, on the processor-sharing systems of `calibrate lopsided`.
constexpr double fewest_long_sojourns = 2;

Estimate plain_ratio(const Batches& batches, Slot numerator, Slot denominator) {
  return estimate_ratio(
      batches, {}, {.numerator = numerator, .denominator = denominator, .range = positive_range});
}

/// By Little's law, the time that customers are present adds up to the sojourns that end. A clear
/// excess belongs to customers who stay so long that the blocks end first.
bool has_unfinished_sojourns(const Batches& batches, const StationarySlots::OfClass& of) {
  const Estimate present = plain_ratio(batches, of.customer_time, of.sojourn.sum);
  const Estimate sojourn = plain_ratio(batches, of.sojourn.sum, of.sojourn.count);
  if (!present.value || !sojourn.value) return false;
  return *present.value - 1 > std::max({clear_in_std_errors * present.std_error,
                                        sojourn.std_error / *sojourn.value, 10 * clock_rounding});
}

/// The mean sojourn of each class, or 0 for one that was seen too seldom.
std::vector<double> known_sojourns(const StationaryRun& run) {
  std::vector<double> means;
  for (const StationarySlots::OfClass& of : run.slots.classes) {
    const double count = run.batches.total(of.sojourn.count);
    means.push_back(count < fewest_events ? 0 : run.batches.total(of.sojourn.sum) / count);
  }
  return means;
}

/// The rows of the system, of the class, and of every class that it can affect.
void distrust_all_that_see(std::size_t culprit, Doubt doubt, const StationaryRun& run,
                           std::vector<Estimate>& rows) {
  for (Estimate& row : rows) {
    if (culprit < run.load.of(row.quantity.customer_class).delaying) {
      distrust(row, doubt, run.scenario.classes[culprit].name);
    }
  }
}

void check_saturation(const StationaryRun& run, std::vector<Estimate>& rows) {
  const double elapsed = run.batches.total(run.slots.elapsed);
  std::vector<double> switching;
  for (const StationarySlots::OfClass& of : run.slots.classes) {
    switching.push_back(run.batches.total(of.time_switching) / elapsed);
  }
  const Estimate idle = plain_ratio(run.batches, run.slots.time_idle, run.slots.elapsed);
  const double share = idle.value.value_or(0);
  const double margin = clear_in_std_errors * idle.std_error;
  const SaturationCheck check(run.scenario, run.load,
                              {elapsed, switching, {share - margin, share + margin}});
  for (Estimate& row : rows) check.judge(row);
}

}  // namespace

void check_stationary_rows(const StationaryRun& run, std::vector<Estimate>& rows) {
  const double elapsed = run.batches.total(run.slots.elapsed);
  if (elapsed == 0) return;
  const Features features = scenarios::features_of(run.scenario);
  for (const Features supported :
       {tail_check_features, rare_value_check_features, regime_check_features}) {
    if (features.is_within(supported)) continue;
    const std::string unchecked = scenarios::describe(features.without(supported));
    for (Estimate& row : rows) distrust(row, Doubt::unchecked_features, unchecked);
    return;
  }

  const RareValueCheck rare_values(run.scenario, run.load, elapsed, known_sojourns(run));
  for (Estimate& row : rows) {
    check_variance_is_finite(row, run.scenario, run.load);
    check_tail_is_drawn(row, run.scenario, run.load, elapsed);
    rare_values.judge(row);
  }
  if (features.is_within(saturation_check_features)) check_saturation(run, rows);
  const double arrivals = run.batches.total(run.slots.flows.arrived);
  if (const auto k = class_with_hidden_regime(run.scenario, run.load, arrivals)) {
    distrust_all_that_see(*k, Doubt::hidden_regime, run, rows);
  }
  if (const auto k = class_outlasting_warm_up(run)) {
    distrust_all_that_see(*k, Doubt::outlasted_warm_up, run, rows);
  }
}

std::optional<std::size_t> class_outlasting_warm_up(const StationaryRun& run) {
  if (!run.warm_up) return std::nullopt;
  const Batches& batches = run.batches;
  const double warm_up_time =
      *run.warm_up * batches.total(run.slots.elapsed) / batches.total(run.slots.flows.arrived);
  for (std::size_t k = 0; k < run.slots.classes.size(); ++k) {
    const StationarySlots::OfClass& of = run.slots.classes[k];
    if (fewest_long_sojourns * length_biased_mean(batches, of.sojourn) > warm_up_time ||
        has_unfinished_sojourns(batches, of)) {
      return k;
    }
  }
  return std::nullopt;
}

}  // namespace switchq::sim
