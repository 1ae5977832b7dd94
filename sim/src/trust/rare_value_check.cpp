// The bounds are ours, and docs/simulation.md, "Rare large values", gives their reasoning.
#include "trust/rare_value_check.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "measure/request.hpp"
#include "system_traits.hpp"
#include "trust/doubt.hpp"
#include "trust/drawn_magnitudes.hpp"

namespace switchq::sim {
namespace {

/// The time in a phase is a sum of exponential stays. A hundred give it a relative error of 14%.
constexpr double fewest_phase_visits = 100;

double per(double part, double whole) { return part > 0 ? part / whole : 0; }

bool matters(double bias, const Estimate& estimate) {
  return bias > estimate.std_error + estimate.shape.unseen_event + estimate.shape.bias_bound;
}

/// What moving a share of all observations elsewhere can do to a statistic of them.
double bias_of_moving(double share, const Estimate& estimate) {
  const double value = estimate.value.value_or(0);
  if (recipe_of(estimate.quantity.metric).statistic == Statistic::quantile) {
    return value * share / (1 - std::get<double>(estimate.quantity.at));
  }
  return std::isfinite(scenarios::range_of(estimate.quantity.metric).high) ? share : value * share;
}

}  // namespace

RareValueCheck::RareValueCheck(const Scenario& scenario, const Load& load, double elapsed_time,
                               std::span<const double> mean_sojourns)
    : load_(load),
      servers_(static_cast<double>(scenario.servers)),
      blocks_all_(has_one_server(scenario)),
      sums_(1),
      held_volumes_(held_volumes_of(scenario, mean_sojourns).rare_in(elapsed_time)) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    Rare own{.services = services_of(scenario, k).rare_in(elapsed_time),
             .switches = switches_of(scenario, k).rare_in(elapsed_time),
             .bursts = bursts_of(scenario, load, k).rare_in(elapsed_time),
             .offered_volumes = offered_volumes_of(scenario, k).rare_in(elapsed_time),
             .unusual_time = gaps_of(scenario, k).rare_in(elapsed_time).sum};
    if (scenario.classes[k].batch) own.unusual_arrivals = own.bursts.share_of_sum();
    for (const Burstiness::Phase& phase : load.of(k).burstiness.phases) {
      if (elapsed_time * phase.time_share >= fewest_phase_visits * phase.mean_stay) continue;
      // If the phase is the usual one, it is the time outside it that the run may have missed.
      const double time = std::min(phase.time_share, 1 - phase.time_share);
      const double arrivals = phase.time_share * phase.relative_rate;
      own.unusual_time += time;
      own.unusual_arrivals += phase.time_share < 0.5 ? arrivals : std::max(0.0, 1 - arrivals);
    }
    classes_.push_back(own);

    Rare sum = sums_.back();
    for (const auto kind :
         {&Rare::services, &Rare::switches, &Rare::bursts, &Rare::offered_volumes}) {
      sum.*kind += own.*kind;
    }
    sum.unusual_time += own.unusual_time;
    sums_.push_back(sum);

    typical_volumes_.push_back(
        std::min(typical(scenario.classes[k].volume), largest_admitted_volume(scenario, k)));
    if (load.of(k).own.rate == 0) continue;
    lowest_rate_ = std::min(lowest_rate_, load.of(k).own.rate);
    fewest_places_ = std::min(fewest_places_, load.of(k).places);
  }
}

RareValueCheck::Delays RareValueCheck::delays_of(const Quantity& quantity, bool with_bursts) const {
  const std::size_t k = quantity.customer_class.value_or(classes_.size() - 1);
  const ClassLoad& load = load_.of(k);
  // A switch is delayed by the classes ahead, but not by the services of its own.
  const bool is_switch = quantity.metric == Metric::switch_cycle_mean;
  const std::size_t count = is_switch ? load.ahead : load.delaying;
  RareValues rare = sums_[count].services;
  rare += sums_[count].switches;
  if (with_bursts) rare += sums_[count].bursts;
  const Demand& demand = load_.of_first(count);
  return {.load = load,
          .own = classes_[k],
          .rare = rare,
          .rate = demand.rate,
          .stretch = demand.stretch(),
          .stretch_ahead = load_.of_first(load.ahead).stretch(),
          .time_share = demand.stretch() * rare.sum / servers_,
          .with_bursts = with_bursts};
}

double RareValueCheck::bias_of_period(const Estimate& estimate, const Delays& delays) {
  const Recipe recipe = recipe_of(estimate.quantity.metric);
  const bool is_busy_period = recipe.observed == Observed::busy_period;
  const double value = estimate.value.value_or(0);
  // The periods of a class come only as often as the class does, so its own times weigh more.
  RareValues own = delays.own.switches;
  if (recipe.observed != Observed::switch_cycle) own += delays.own.services;

  if (recipe.statistic == Statistic::mean) {
    return value * std::max((is_busy_period ? delays.rare : own).share_of_sum(), delays.time_share);
  }
  if (recipe.statistic == Statistic::variance) {
    return std::max(value * delays.rare.share_of_squares(),
                    std::pow(delays.stretch, 3) * per(delays.rare.squares, delays.rate));
  }
  // A rare time x changes one period, and takes at most s x off its transform.
  const auto effect = [&](const RareValues& of, double periods) {
    if (recipe.statistic == Statistic::cdf) return per(of.count, periods);
    const double s = std::get<double>(estimate.quantity.at);
    return delays.stretch * per(std::min(of.count, s * delays.stretch * of.sum), periods);
  };
  return std::max(effect(delays.rare, delays.rate),
                  is_busy_period ? 0 : effect(own, delays.load.own.rate));
}

// The queue behind a long time stays at a limit. It only passes the other states, up and down.
double RareValueCheck::bias_of_state(const Estimate& estimate, const Delays& delays) const {
  const auto* numbers = std::get_if<std::vector<double>>(&estimate.quantity.at);
  const bool has_room = numbers != nullptr
                            ? std::reduce(numbers->begin(), numbers->end()) < fewest_places_
                            : delays.load.places == never;
  if (!has_room || !blocks_all_) return delays.time_share;
  const double in_passing =
      per(2 * delays.rare.count, numbers != nullptr ? lowest_rate_ : delays.load.own.rate);
  return estimate.value.value_or(0) * delays.time_share + std::min(delays.time_share, in_passing);
}

// Of a mean number, a mean wait, or a sojourn's mean or variance. The waits are those of the
// priority queue: the rest of a long time, stretched by the work that comes ahead of a customer.
double RareValueCheck::bias_of_stay(const Estimate& estimate, const Delays& delays) const {
  const double rate = delays.load.own.rate;
  if (rate == 0) return 0;
  const Recipe recipe = recipe_of(estimate.quantity.metric);
  RareValues own = delays.own.switches;
  if (recipe.observed != Observed::wait) own += delays.own.services;
  const double ahead = delays.stretch_ahead;
  // In a limited room, no more than its places wait behind each long time.
  const double waiting = delays.load.places / rate;
  const double by_load = estimate.value.value_or(0) * delays.stretch * delays.time_share;

  if (recipe.statistic == Statistic::variance) {
    const double of_waits =
        std::min(delays.stretch * delays.rare.cubes / 3, waiting * delays.rare.squares);
    return std::max(by_load,
                    ahead * ahead * std::max(own.squares / rate, blocks_all_ ? of_waits : 0));
  }
  const double wait =
      std::min(ahead * delays.stretch * delays.rare.squares / 2, delays.time_share * waiting);
  const double time = std::max(delays.stretch * own.sum / rate, blocks_all_ ? wait : 0);
  return std::max(by_load, recipe.observed == Observed::number ? rate * time : time);
}

// Each class adds the volume of those whom the rare values would add to its number.
double RareValueCheck::bias_of_mean_volume(const Estimate& estimate, const Delays& delays) const {
  double bias = estimate.value.value_or(0) * delays.stretch * delays.time_share;
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    const Estimate number{.quantity = {Metric::mean_number, k}};
    bias +=
        typical_volumes_[k] * bias_of_stay(number, delays_of(number.quantity, delays.with_bursts));
  }
  return bias;
}

double RareValueCheck::bias(const Estimate& estimate, const Delays& delays) const {
  if (delays.rare.count + delays.own.switches.count == 0) return 0;
  const Recipe recipe = recipe_of(estimate.quantity.metric);
  const double value = estimate.value.value_or(0);
  const double diluted = value * delays.time_share;
  const bool is_mean = recipe.statistic == Statistic::mean;
  switch (recipe.observed) {
    case Observed::busy_period:
    case Observed::service_cycle:
    case Observed::switch_cycle:
    case Observed::class_period:
    case Observed::class_period_with_switch:
      return bias_of_period(estimate, delays);
    case Observed::sojourn:
    case Observed::wait:
      if (is_mean || recipe.statistic == Statistic::variance) return bias_of_stay(estimate, delays);
      // Those who meet a long time only stay longer.
      if (recipe.statistic == Statistic::cdf) return diluted;
      return bias_of_moving(delays.time_share, estimate);
    case Observed::number:
      return is_mean ? bias_of_stay(estimate, delays) : bias_of_state(estimate, delays);
    case Observed::joint_number:
      return recipe.statistic == Statistic::share ? bias_of_state(estimate, delays)
                                                  : delays.time_share;
    case Observed::held_volume:
      return is_mean ? bias_of_mean_volume(estimate, delays) : delays.time_share;
    case Observed::idling:
      return std::min(delays.rare.sum, value);
    case Observed::serving:
      return diluted + delays.own.services.sum / servers_;
    case Observed::switching:
      return diluted + delays.own.switches.sum;
    case Observed::completions:
      return diluted;
    case Observed::losses:
    case Observed::lost_volume:
      return delays.time_share;
    case Observed::transient_state:
    case Observed::nothing:
      break;
  }
  return 0;
}

// Arrivals do not see time averages here: a rare burst holds many customers and little time, and a
// rare pause holds much time and, of its own class, no customer.
double RareValueCheck::bias_by_arrivals(const Estimate& estimate) const {
  const auto k = estimate.quantity.customer_class;
  double share = sums_[load_.of(k).delaying].unusual_time;
  double arrivals = 0;
  for (std::size_t each = 0; each < classes_.size(); ++each) {
    if (k.value_or(each) != each) continue;
    arrivals += classes_[each].unusual_arrivals *
                (k ? 1 : per(load_.of(each).own.rate, load_.delaying(k).rate));
  }
  if (!is_time_average(recipe_of(estimate.quantity.metric).observed) &&
      (k || classes_.size() == 1)) {
    share -= classes_[k.value_or(0)].unusual_time;
  }
  return bias_of_moving(std::max(share, arrivals), estimate);
}

double RareValueCheck::bias_by_volumes(const Estimate& estimate) const {
  const auto k = estimate.quantity.customer_class;
  const Recipe recipe = recipe_of(estimate.quantity.metric);
  if (recipe.observed == Observed::lost_volume) {
    return (k ? classes_[*k] : sums_.back()).offered_volumes.share_of_sum();
  }
  return estimate.quantity.metric == Metric::mean_volume ? held_volumes_.sum : 0;
}

void RareValueCheck::judge(Estimate& estimate) const {
  if (!estimate.value || !estimate.reliable) return;
  const auto distrust_if = [&](double possible_bias, Doubt doubt) {
    if (matters(possible_bias, estimate)) distrust(estimate, doubt);
  };
  distrust_if(bias(estimate, delays_of(estimate.quantity, false)), Doubt::rare_long_times);
  distrust_if(bias(estimate, delays_of(estimate.quantity, true)), Doubt::rare_bursts);
  distrust_if(bias_by_arrivals(estimate), Doubt::rare_bursts);
  distrust_if(bias_by_volumes(estimate), Doubt::rare_volumes);
}

}  // namespace switchq::sim
