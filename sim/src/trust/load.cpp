#include "trust/load.hpp"

#include <algorithm>
#include <cmath>

#include "arrivals/rates.hpp"
#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// The rough load may reach 1 in a stable system, so it counts only up to here. A limited room also
/// limits the backlog, whatever the load. Both are empirical, on `calibrate lopsided`.
constexpr double most_load = 0.99;
constexpr double most_load_in_limited_room = 0.8;

/// No run has e^40 events, so more attempts would change no judgement.
constexpr double most_log_attempts = 40;

/// −log P(no interruption), as if the time were a gamma variate with its mean and at most its
/// variance. That is exact for deterministic, Erlang and exponential times.
double log_attempts(const Distribution& time, double interruption_rate) {
  const double usual = typical(time);
  if (usual == 0) return 0;
  const double spread = std::clamp(raw_moment(time, 2) / (usual * usual) - 1, 1e-6, 1.0);
  return std::min(std::log1p(interruption_rate * usual * spread) / spread, most_log_attempts);
}

/// A time that starts afresh, or ends, at each interruption lasts no longer than the wait for one.
double moment_until_interrupted(const Distribution& time, double rate, int order) {
  return std::min(raw_moment(time, order), rate > 0 ? raw_moment(Exponential{rate}, order) : never);
}

/// A time x that is repeated unchanged needs about exp(rate × x) attempts.
double moment_with_identical_repeats(const Distribution& time, double rate, int order) {
  return rate > 0 && order * rate >= tail_decay_rate(time) ? never : raw_moment(time, order);
}

double service_moment(const Scenario& scenario, std::size_t k, int order) {
  const CustomerClass& of = scenario.classes[k];
  const ServiceRule rule = scenario.preemption.service;
  const double slowest = std::ranges::min(of.service_speed);
  const double rate = interruption_rate(scenario, k) / slowest;
  const double cut_rate =
      rule == ServiceRule::resume ? 0 : sure_interruption_rate(scenario, k) / slowest;
  const double moment = rule == ServiceRule::repeat_identical
                            ? moment_with_identical_repeats(of.service, rate, order)
                            : moment_until_interrupted(of.service, cut_rate, order);
  if (of.service_per_volume == 0) return moment;

  const bool repeats = rule == ServiceRule::repeat || rule == ServiceRule::repeat_identical;
  const double largest = largest_admitted_volume(scenario, k);
  const double of_volume = largest < never
                               ? std::min(raw_moment(of.volume, order), std::pow(largest, order))
                               : moment_with_identical_repeats(
                                     of.volume, repeats ? rate * of.service_per_volume : 0, order);
  return moment + std::pow(of.service_per_volume, order) * of_volume;
}

double switch_moment(const Scenario& scenario, std::size_t k, int order) {
  const CustomerClass& of = scenario.classes[k];
  const double restarts = rate_of_switch_repeats(scenario, k);
  double moment = moment_until_interrupted(of.switchover, restarts, order);
  for (const auto& [from, time] : of.switchover_from) {
    moment += moment_until_interrupted(time, restarts, order);
  }
  return moment;
}

/// The time that one customer is served for, at the speed of a long queue.
double usual_service(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const double speed = of.service_speed.back();
  const double rate = sure_interruption_rate(scenario, k) / speed;
  const ServiceRule rule = scenario.preemption.service;
  double work = typical(of.service);
  if (rate > 0 && rule == ServiceRule::loss) {
    work = -std::expm1(-log_attempts(of.service, rate)) / rate;
  } else if (rate > 0 && rule != ServiceRule::resume) {
    work = time_of_all_attempts(of.service, rate);
  }
  const double volume = std::min(typical(of.volume), largest_admitted_volume(scenario, k));
  return (work + of.service_per_volume * volume) / speed;
}

double places_of(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const double volume = typical(of.volume);
  double places = volume > 0 ? largest_admitted_volume(scenario, k) / volume : never;
  for (const auto& capacity : {of.capacity, scenario.capacity}) {
    if (capacity) places = std::min(places, static_cast<double>(*capacity));
  }
  if (const auto stop = number_that_stops_arrivals(of)) {
    places = std::min(places, static_cast<double>(*stop));
  }
  if (of.patience) {
    places = std::min(places, static_cast<double>(scenario.servers) +
                                  peak_arrival_rate(scenario, k) * mean(*of.patience));
  }
  return places;
}

ClassLoad load_of(const Scenario& scenario, std::size_t k, double rate_of_all) {
  const CustomerClass& of = scenario.classes[k];
  ClassLoad load{.places = places_of(scenario, k),
                 .ahead = scenario.discipline == Discipline::priority ? k : 0,
                 .delaying = is_self_contained(scenario, k + 1) ? k + 1 : scenario.classes.size()};
  if (!can_enter(scenario, k)) return load;
  load.burstiness = burstiness_of(scenario, k);

  const auto servers = static_cast<double>(scenario.servers);
  const double rate = mean_arrival_rate(scenario, k);
  const double service = usual_service(scenario, k);
  const double square = std::max(
      service_moment(scenario, k, 2) / std::pow(of.service_speed.back(), 2), service * service);
  load.own = {.rate = rate,
              .load = rate * service / servers,
              .work_variance = rate *
                               (square + (load.burstiness.dispersion - 1) * service * service) /
                               (servers * servers),
              .arrival_memory = load.burstiness.memory,
              .has_unbounded_room = load.places == never};
  for (int order = 1; order < static_cast<int>(load.own.moments.size()); ++order) {
    load.switch_moments[order] = rate * switch_moment(scenario, k, order);
    load.own.moments[order] =
        rate * service_moment(scenario, k, order) + load.switch_moments[order];
  }
  // A switch follows each interruption or, without preemption, at most each change of class.
  const double switches = is_preemptive(scenario) ? load.own.load * interruption_rate(scenario, k)
                                                  : rate * (1 - rate / rate_of_all);
  load.switching_under_backlog = switches * usual_switch(scenario, k);
  return load;
}

Demand together(Demand sum, const Demand& more) {
  sum.rate += more.rate;
  sum.load += more.load;
  sum.work_variance += more.work_variance;
  for (std::size_t n = 0; n < sum.moments.size(); ++n) sum.moments[n] += more.moments[n];
  sum.arrival_memory = std::max(sum.arrival_memory, more.arrival_memory);
  sum.has_unbounded_room &= more.has_unbounded_room;
  return sum;
}

}  // namespace

double Demand::stretch() const {
  return 1 / (1 - std::min(load, has_unbounded_room ? most_load : most_load_in_limited_room));
}

Load::Load(const Scenario& scenario) : sums_(1) {
  double rate_of_all = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    rate_of_all += mean_arrival_rate(scenario, k);
  }
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    classes_.push_back(load_of(scenario, k, rate_of_all));
    sums_.push_back(together(sums_.back(), classes_.back().own));
  }
}

double largest_admitted_volume(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return std::min({scenario.volume_limit.value_or(never), of.volume_limit.value_or(never),
                   of.volume_threshold.value_or(never)});
}

double time_of_all_attempts(const Distribution& time, double interruption_rate) {
  if (interruption_rate == 0) return typical(time);
  return std::expm1(log_attempts(time, interruption_rate)) / interruption_rate;
}

double rate_of_switch_repeats(const Scenario& scenario, std::size_t k) {
  const bool repeats = scenario.preemption.switchover == SwitchRule::repeat;
  return repeats ? sure_interruption_rate(scenario, k) : 0;
}

double usual_switch(const Scenario& scenario, std::size_t k) {
  return time_of_all_attempts(scenario.classes[k].switchover, rate_of_switch_repeats(scenario, k));
}

}  // namespace switchq::sim
