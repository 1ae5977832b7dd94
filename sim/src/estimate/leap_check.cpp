#include "estimate/leap_check.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model.hpp"
#include "estimate/drawn_magnitudes.hpp"
#include "estimate/estimators.hpp"
#include "estimate/moments.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Roughly how many of the class can be present.
double places_of(const Scenario& scenario, const CustomerClass& of) {
  double places = scenario.volume_limit.value_or(never) / typical(of.volume);
  for (const auto& capacity : {of.capacity, scenario.capacity}) {
    if (capacity) places = std::min(places, static_cast<double>(*capacity));
  }
  const auto stop = std::ranges::find(of.arrival_rate, 0.0);
  return stop == of.arrival_rate.end()
             ? places
             : std::min(places, static_cast<double>(stop - of.arrival_rate.begin()));
}

double share(double part, double whole) { return part > 0 ? part / whole : 0; }

bool matters(double bias, const Estimate& estimate) {
  return bias > estimate.std_error + estimate.shape.unseen_event + estimate.shape.bias_bound;
}

}  // namespace

// Where the room is limited, so is the backlog, whatever the load.
double LeapCheck::Delays::stretch() const {
  return 1 / (1 - std::min(load, has_unbounded_room ? 0.99 : 0.8));
}

LeapCheck::LeapCheck(const Scenario& scenario, double elapsed_time,
                     std::span<const double> mean_sojourns)
    : servers_(static_cast<double>(scenario.servers)),
      leaps_hold_all_up_(has_one_server(scenario)),
      volumes_(volumes_of(scenario, mean_sojourns).leaps(elapsed_time)) {
  Delays so_far;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    const double rate = can_enter(scenario, k) ? of.arrival_rate.front() : 0;
    const Leaps services = services_of(scenario, k).leaps(elapsed_time);
    const Leaps switches = switches_of(scenario, k).leaps(elapsed_time);
    so_far.leaps += services;
    so_far.leaps += switches;
    so_far.rate += rate;
    so_far.load += rate * typical(of.service) / of.service_speed.back() / servers_;
    const double places = places_of(scenario, of);
    if (places < never) so_far.has_unbounded_room = false;
    classes_.push_back({rate, places, services, switches, so_far});
    if (rate == 0) continue;
    lowest_rate_ = std::min(lowest_rate_, rate);
    fewest_places_ = std::min(fewest_places_, places);
    const double volume = std::min(typical(of.volume), scenario.volume_limit.value_or(never));
    volume_held_by_leaps_ += volume * (services.sum + switches.sum);
  }
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    if (!is_self_contained(scenario, k + 1)) classes_[k].delays = so_far;
  }
}

double LeapCheck::share_of_time(const Delays& delays) const {
  return delays.stretch() * delays.leaps.sum / servers_;
}

double LeapCheck::bias_of_period(const Estimate& estimate, const OfClass& own) const {
  const Delays& delays = own.delays;
  const auto& [leaps, rate, load, has_unbounded_room] = delays;
  const double value = estimate.value.value_or(0);
  const double stretch = delays.stretch();
  switch (estimate.quantity.metric) {
    case Metric::busy_period_mean:
      return value * std::max(share(leaps.sum, leaps.whole_sum), share_of_time(delays));
    case Metric::busy_period_variance:
      return std::max(value * share(leaps.squares, leaps.whole_squares),
                      std::pow(stretch, 3) * leaps.squares / rate);
    case Metric::busy_period_cdf:
      return leaps.count / rate;
    default:
      break;
  }
  // A leap changes one period, and a time x takes at most s x off its transform.
  const double s = std::get<double>(estimate.quantity.at);
  const auto effect = [&](const Leaps& of, double periods) {
    return stretch * share(std::min(of.count, s * stretch * of.sum), periods);
  };
  if (estimate.quantity.metric == Metric::busy_period_lst) return effect(leaps, rate);
  // The other periods come only as often as their own class.
  const bool has_services = estimate.quantity.metric != Metric::switch_cycle_lst;
  return std::max({effect(leaps, rate), effect(own.switches, own.rate),
                   has_services ? effect(own.services, own.rate) : 0});
}

// The queue behind a leap stays at a limit, but only passes the other states, up and then down.
double LeapCheck::bias_of_state(const Estimate& estimate, const OfClass& own) const {
  const auto* numbers = std::get_if<std::vector<double>>(&estimate.quantity.at);
  const bool has_room = numbers != nullptr
                            ? std::reduce(numbers->begin(), numbers->end()) < fewest_places_
                            : own.places == never;
  const double all_the_time = share_of_time(own.delays);
  if (!has_room || !leaps_hold_all_up_) return all_the_time;
  const double in_passing =
      2 * own.delays.leaps.count / (numbers != nullptr ? lowest_rate_ : own.rate);
  return estimate.value.value_or(0) * all_the_time + std::min(all_the_time, in_passing);
}

double LeapCheck::bias_of_sojourn(const Estimate& estimate, const OfClass& own) const {
  if (own.rate == 0) return 0;
  const Leaps& leaps = own.delays.leaps;
  const double stretch = own.delays.stretch();
  const double own_time = stretch * (own.services.sum + own.switches.sum) / own.rate;
  const double wait = std::min(stretch * stretch * leaps.squares / 2,
                               share_of_time(own.delays) * own.places / own.rate);
  const double time = std::max(own_time, leaps_hold_all_up_ ? wait : 0);
  return std::max(estimate.quantity.metric == Metric::mean_number ? own.rate * time : time,
                  estimate.value.value_or(0) * stretch * share_of_time(own.delays));
}

double LeapCheck::bias(const Estimate& estimate) const {
  const OfClass& own = classes_[estimate.quantity.customer_class.value_or(classes_.size() - 1)];
  if (own.delays.leaps.count == 0) return 0;
  const double value = estimate.value.value_or(0);
  const double diluted = value * share_of_time(own.delays);
  switch (estimate.quantity.metric) {
    case Metric::busy_period_lst:
    case Metric::service_cycle_lst:
    case Metric::switch_cycle_lst:
    case Metric::class_period_lst:
    case Metric::busy_period_mean:
    case Metric::busy_period_variance:
    case Metric::busy_period_cdf:
      return bias_of_period(estimate, own);
    case Metric::number_pmf:
    case Metric::joint_pmf:
      return bias_of_state(estimate, own);
    case Metric::mean_number:
    case Metric::mean_sojourn:
      return bias_of_sojourn(estimate, own);
    case Metric::idle_probability:
      return std::min(own.delays.leaps.sum, value);
    case Metric::serving_probability:
      return diluted + own.services.sum / servers_;
    case Metric::switching_probability:
      return diluted + own.switches.sum;
    case Metric::sojourn_cdf:  // those who meet a leap only stay longer
    case Metric::throughput:
      return diluted;
    case Metric::mean_volume:
      return own.delays.stretch() * (diluted + volume_held_by_leaps_) +
             (leaps_hold_all_up_ && own.places == never
                  ? value * share(own.delays.leaps.squares, own.delays.leaps.whole_squares)
                  : 0);
    case Metric::sojourn_quantile:
      return diluted / (1 - std::get<double>(estimate.quantity.at));
    default:
      return share_of_time(own.delays);
  }
}

void LeapCheck::judge(Estimate& estimate) const {
  if (!estimate.value || !estimate.reliable) return;
  if (matters(bias(estimate), estimate)) distrust(estimate, long_times_too_rare);
  if (estimate.quantity.metric == Metric::mean_volume && matters(volumes_.sum, estimate)) {
    distrust(estimate,
             "interval unreliable: it depends on large volumes that are too rare for this budget");
  }
}

}  // namespace switchq::sim
