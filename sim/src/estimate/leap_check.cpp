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

/// Beyond this the room is limited, or the other checks speak.
constexpr double highest_load = 0.8;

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

bool matters(double bias, const Estimate& estimate) {
  return bias > estimate.std_error + estimate.shape.unseen_event + estimate.shape.bias_bound;
}

}  // namespace

LeapCheck::LeapCheck(const Scenario& scenario)
    : servers_(static_cast<double>(scenario.servers)), volumes_(volumes_of(scenario)) {
  Delays so_far{services_of(scenario, 0)};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    const double rate = can_enter(scenario, k) ? of.arrival_rate.front() : 0;
    const Magnitudes services = services_of(scenario, k);
    const Magnitudes switches = switches_of(scenario, k);
    if (k > 0) so_far.times += services;
    so_far.times += switches;
    so_far.rate += rate;
    so_far.load += rate * typical(of.service) / of.service_speed.back() / servers_;
    classes_.push_back({rate, places_of(scenario, of), services, switches, so_far});
    if (rate == 0) continue;
    lowest_rate_ = std::min(lowest_rate_, rate);
    fewest_places_ = std::min(fewest_places_, classes_.back().places);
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
  // The queue behind a leap stays at a limit, but only passes the other states, up and then down.
  const auto in_passing = [&](double arrival_rate) {
    return value * share_of_time + std::min(share_of_time, 2 * leaps.rate / arrival_rate);
  };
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
    case Metric::idle_probability:
      return std::min(leaps.amount, value);
    case Metric::serving_probability:
    case Metric::switching_probability:
    case Metric::throughput:
      return value * share_of_time;
    case Metric::number_pmf:
      return own.places == never ? in_passing(own.rate) : share_of_time;
    case Metric::joint_pmf: {
      const auto& state = std::get<std::vector<double>>(estimate.quantity.at);
      const bool has_room = std::reduce(state.begin(), state.end()) < fewest_places_;
      return has_room ? in_passing(lowest_rate_) : share_of_time;
    }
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
