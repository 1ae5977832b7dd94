#include "trust/tail_check.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "measure/request.hpp"
#include "trust/doubt.hpp"

namespace switchq::sim {
namespace {

/// A sum of terms Y is worth (Σ Y)² / Σ Y² equal ones, and 100 give it a relative error of a tenth.
constexpr double fewest_typical_terms = 100;

/// With s servers to spare, a queue builds up only while s long services overlap. If the service
/// has a finite variance, that has a tail lighter than x^−(s + 1) and adds x² to the waits, which
/// then have a finite variance from s = 3 on.
constexpr double servers_that_absorb_a_tail = 3;

/// Whether a queue builds up behind a long service, in proportion to it, and waits for as long.
bool queues_up(const Scenario& scenario, const Load& load, std::size_t k) {
  const double spare = static_cast<double>(scenario.servers) * (1 - load.delaying(k).load);
  return scenario.discipline != Discipline::processor_sharing && load.of(k).places == never &&
         spare < servers_that_absorb_a_tail;
}

bool any_queues_up(const Scenario& scenario, const Load& load) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (queues_up(scenario, load, k)) return true;
  }
  return false;
}

/// A service of length x adds about x^power to the sum behind the estimate.
int power_averaged(const Quantity& quantity, const Scenario& scenario, const Load& load) {
  const Recipe recipe = recipe_of(quantity.metric);
  const int of_statistic = recipe.statistic == Statistic::variance ? 2 : 1;
  const bool is_moment =
      recipe.statistic == Statistic::mean || recipe.statistic == Statistic::variance;
  if (is_period(recipe.observed)) return is_moment ? of_statistic : 0;
  if (!is_moment || recipe.observed == Observed::completions) return 1;
  const bool queue = quantity.customer_class ? queues_up(scenario, load, *quantity.customer_class)
                                             : any_queues_up(scenario, load);
  return of_statistic + (queue ? 1 : 0);
}

/// Of the times that the quantity depends on.
WorkMoments moments_behind(const Quantity& quantity, const Load& load) {
  const ClassLoad& own = load.of(quantity.customer_class);
  if (recipe_of(quantity.metric).observed != Observed::switch_cycle) {
    return load.of_first(own.delaying).moments;
  }
  WorkMoments moments = load.of_first(own.ahead).moments;
  for (std::size_t n = 0; n < moments.size(); ++n) moments[n] += own.switch_moments[n];
  return moments;
}

bool has_heavy_volume(const Quantity& quantity, const Scenario& scenario, const Load& load) {
  const bool is_held = quantity.metric == Metric::mean_volume;
  if (!is_held && recipe_of(quantity.metric).observed != Observed::lost_volume) return false;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const bool counts =
        is_held ? load.of(k).own.rate > 0 && largest_admitted_volume(scenario, k) == never
                : quantity.customer_class.value_or(k) == k;
    if (counts && raw_moment(scenario.classes[k].volume, 2) == never) return true;
  }
  return false;
}

/// A long pause in the arrivals takes up time, but holds no customer.
bool has_heavy_gap(const Quantity& quantity, const Scenario& scenario, const Load& load) {
  if (!is_time_average(recipe_of(quantity.metric).observed)) return false;
  for (std::size_t k = 0; k < load.of(quantity.customer_class).delaying; ++k) {
    const auto* process = std::get_if<Renewal>(&scenario.classes[k].arrivals);
    if (process != nullptr && raw_moment(process->gap, 2) == never) return true;
  }
  return false;
}

/// A brief customer who now and then meets a long service owes much of its mean to those few waits.
bool misses_rare_waits(const Estimate& estimate, const Scenario& scenario, const Load& load,
                       const WorkMoments& moments, double elapsed_time) {
  const Quantity& quantity = estimate.quantity;
  const Recipe recipe = recipe_of(quantity.metric);
  const bool is_number = recipe.observed == Observed::number;
  const bool is_stay = recipe.observed == Observed::sojourn || recipe.observed == Observed::wait;
  const bool is_moment =
      recipe.statistic == Statistic::mean || recipe.statistic == Statistic::variance;
  if (!(is_number || (is_stay && is_moment)) || moments[4] == never ||
      scenario.servers == unlimited_servers) {
    return false;
  }
  const double rate = load.of(quantity.customer_class).own.rate;
  // The services that make up the mean wait have about the length √(m4 / m2).
  const double share_in_long_work = moments[2] * std::sqrt(moments[2] / moments[4]);
  const double waits_add = recipe.statistic == Statistic::variance
                               ? moments[3] / 3
                               : (is_number ? rate : 1) * moments[2] / 2;
  return elapsed_time * rate * share_in_long_work < fewest_typical_terms &&
         waits_add > estimate.std_error + estimate.shape.unseen_event;
}

}  // namespace

void check_variance_is_finite(Estimate& estimate, const Scenario& scenario, const Load& load) {
  const Quantity& quantity = estimate.quantity;
  const std::size_t power = power_averaged(quantity, scenario, load);
  if (power == 0) return;
  const WorkMoments moments = moments_behind(quantity, load);
  if (moments[2 * power] == never || has_heavy_volume(quantity, scenario, load) ||
      has_heavy_gap(quantity, scenario, load)) {
    estimate.reliable = true;
    distrust(estimate, moments[power] == never ? Doubt::infinite_mean : Doubt::infinite_variance);
  }
}

void check_tail_is_drawn(Estimate& estimate, const Scenario& scenario, const Load& load,
                         double elapsed_time) {
  const std::size_t power = power_averaged(estimate.quantity, scenario, load);
  if (power == 0) return;
  const WorkMoments moments = moments_behind(estimate.quantity, load);
  const double mean = moments[power];
  if (elapsed_time * mean * (mean / moments[2 * power]) < fewest_typical_terms) {
    distrust(estimate, Doubt::rare_long_times);
  } else if (misses_rare_waits(estimate, scenario, load, moments, elapsed_time)) {
    distrust(estimate, Doubt::rare_waits);
  }
}

}  // namespace switchq::sim
