#include "estimate/leap_check.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model.hpp"
#include "estimate/estimators.hpp"
#include "estimate/moments.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Beyond this the room is limited, or the other checks speak.
constexpr double highest_load = 0.8;

double shortest_mean_gap(const Scenario& scenario) {
  double rate = 0;
  for (const CustomerClass& of : scenario.classes) rate = std::max(rate, of.arrival_rate.front());
  return 1 / rate;
}

double usual_volume(const Scenario& scenario) {
  double largest = 0;
  for (const CustomerClass& of : scenario.classes) largest = std::max(largest, typical(of.volume));
  return largest > 0 ? std::min(largest, scenario.volume_limit.value_or(never)) : 1;
}

/// Per unit of work on a customer of the class, roughly.
double switches_back(const Scenario& scenario, std::size_t k) {
  return scenario.preemption.service == ServiceRule::loss ? 0 : interruption_rate(scenario, k);
}

/// Roughly, as if the time were a gamma variate with its first two moments.
double work_of_all_attempts(const Distribution& time, double interruption_rate) {
  const double usual = typical(time);
  const double spread = std::clamp(raw_moment(time, 2) / (usual * usual) - 1, 1e-6, 1.0);
  const double log_attempts = std::log1p(interruption_rate * usual * spread) / spread;
  return std::expm1(std::min(log_attempts, 40.0)) / interruption_rate;
}

/// Roughly how many of the class can wait.
double places_of(const Scenario& scenario, const CustomerClass& of) {
  const auto counted =
      std::min(of.capacity.value_or(no_limit), scenario.capacity.value_or(no_limit));
  return std::min(static_cast<double>(counted),
                  scenario.volume_limit.value_or(never) / typical(of.volume));
}

Magnitudes services_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const double rate = of.arrival_rate.front();
  const double slowness =
      (1 + switches_back(scenario, k) * typical(of.switchover)) / of.service_speed.front();
  const ServiceRule rule = scenario.preemption.service;
  const bool cuts = rule == ServiceRule::repeat || rule == ServiceRule::loss;
  const double cut_rate = cuts ? sure_interruption_rate(scenario, k) : 0;
  if (cut_rate > 0 && rule == ServiceRule::repeat && maximum(of.service) > 0) {
    // All attempts together take a roughly exponential time, however short each one is.
    times.add(
        Exponential{1 / work_of_all_attempts(of.service, cut_rate / of.service_speed.front())},
        {rate, slowness});
  }
  times.add(of.service, {.rate = rate, .factor = slowness, .cut_rate = cut_rate});
  if (const double factor = of.service_per_volume * slowness; factor > 0) {
    times.add(of.volume, {rate, factor, factor * scenario.volume_limit.value_or(never)});
  }
  return times;
}

Magnitudes switches_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const bool cuts = scenario.preemption.switchover == SwitchRule::repeat;
  const Magnitudes::Draws draws{
      .rate = of.arrival_rate.front() * (1 + switches_back(scenario, k) * typical(of.service)),
      .cut_rate = cuts ? sure_interruption_rate(scenario, k) : 0};
  times.add(of.switchover, draws);
  for (const auto& [from, time] : of.switchover_from) times.add(time, draws);
  return times;
}

Magnitudes volumes_of(const Scenario& scenario) {
  Magnitudes volumes(usual_volume(scenario));
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (!can_enter(scenario, k)) continue;
    const CustomerClass& of = scenario.classes[k];
    // A volume counts for as long as it is held.
    const double stay = shortest_mean_gap(scenario) + typical(of.service) + typical(of.switchover) +
                        of.service_per_volume * typical(of.volume);
    volumes.add(of.volume, {.rate = of.arrival_rate.front(),
                            .largest = scenario.volume_limit.value_or(never),
                            .weight = stay});
  }
  return volumes;
}

bool matters(double bias, const Estimate& estimate) {
  return bias > estimate.std_error / 2 + estimate.shape.unseen_event + estimate.shape.bias_bound;
}

}  // namespace

LeapCheck::LeapCheck(const Scenario& scenario)
    : servers_(static_cast<double>(scenario.servers)), volumes_(volumes_of(scenario)) {
  Delays so_far{Magnitudes(shortest_mean_gap(scenario))};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    const double rate = can_enter(scenario, k) ? of.arrival_rate.front() : 0;
    const Magnitudes services = services_of(scenario, k);
    const Magnitudes switches = switches_of(scenario, k);
    so_far.times += services;
    so_far.times += switches;
    so_far.rate += rate;
    so_far.load += rate * typical(of.service) / of.service_speed.back() / servers_;
    classes_.push_back({rate, places_of(scenario, of), services, switches, so_far});
  }
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    if (!is_self_contained(scenario, k + 1)) classes_[k].delays = so_far;
  }
}

double LeapCheck::bias_from_delays(const Estimate& estimate, int power, const OfClass& own,
                                   double elapsed_time) const {
  const auto& [times, rate, load] = own.delays;
  const Magnitudes::Leaps leaps = times.leaps(1, elapsed_time);
  if (leaps.rate == 0) return 0;
  // The backlog behind a leap takes its own time to clear.
  const double stretch = 1 / (1 - std::min(load, highest_load));
  const double share_of_time = stretch * leaps.amount / servers_;
  const Magnitudes::Leaps squares = times.leaps(2, elapsed_time);
  const double value = estimate.value.value_or(0);
  const double with_moment = value * (power == 2 ? squares.share : leaps.share);
  const double wait =
      std::min(stretch * stretch * squares.amount / 2, share_of_time * own.places / own.rate);
  const auto* at = std::get_if<double>(&estimate.quantity.at);
  switch (estimate.quantity.metric) {
    case Metric::busy_period_lst:
    case Metric::service_cycle_lst:
    case Metric::switch_cycle_lst:
    case Metric::class_period_lst:
      // A leap changes one period, and a time x takes at most s x off its transform.
      return stretch * std::min(leaps.rate, *at * stretch * leaps.amount) / rate;
    case Metric::busy_period_cdf:
      return leaps.rate / rate;
    case Metric::busy_period_variance:
      return std::max(with_moment, std::pow(stretch, 3) * squares.amount / rate);
    case Metric::sojourn_quantile:
      return value * share_of_time / (1 - *at);
    case Metric::mean_sojourn:
      return std::max(with_moment, servers_ > 1 ? 0 : wait);
    case Metric::mean_number:
      return std::max(with_moment, servers_ > 1 ? 0 : own.rate * wait);
    default:
      return estimate.shape.range.high == 1 ? share_of_time : with_moment;
  }
}

double LeapCheck::bias_from_own_times(Metric metric, const OfClass& own,
                                      double elapsed_time) const {
  const double serving = own.services.leaps(1, elapsed_time).amount;
  const double switching = own.switches.leaps(1, elapsed_time).amount;
  if (metric == Metric::serving_probability) return serving / servers_;
  if (metric == Metric::switching_probability) return switching;
  if (metric == Metric::mean_number) return serving + switching;
  return metric == Metric::mean_sojourn && own.rate > 0 ? (serving + switching) / own.rate : 0;
}

void LeapCheck::judge(Estimate& estimate, int power, double elapsed_time) const {
  if (!estimate.value || !estimate.reliable) return;
  const Metric metric = estimate.quantity.metric;
  const OfClass& own = classes_[estimate.quantity.customer_class.value_or(classes_.size() - 1)];
  if (matters(bias_from_delays(estimate, power, own, elapsed_time), estimate) ||
      matters(bias_from_own_times(metric, own, elapsed_time), estimate)) {
    distrust(estimate, long_times_too_rare);
  }
  if (metric == Metric::mean_volume &&
      matters(*estimate.value * volumes_.leaps(1, elapsed_time).share, estimate)) {
    distrust(estimate,
             "interval unreliable: it depends on large volumes that are too rare for this budget");
  }
}

}  // namespace switchq::sim
