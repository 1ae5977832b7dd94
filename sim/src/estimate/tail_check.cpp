#include "estimate/tail_check.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model.hpp"
#include "estimate/estimators.hpp"
#include "estimate/leap_check.hpp"
#include "estimate/moments.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Of the size of those that make up the moment in question.
constexpr double fewest_typical_terms = 100;

/// A time that starts afresh, or ends, at each interruption lasts no longer than the wait for one.
double moment_until_interrupted(const Distribution& time, double rate, int order) {
  return std::min(raw_moment(time, order), rate > 0 ? raw_moment(Exponential{rate}, order) : never);
}

/// A time x that is repeated unchanged needs about exp(rate × x) attempts.
double moment_with_identical_repeats(const Distribution& time, double rate, int order) {
  return rate > 0 && order * rate >= tail_decay_rate(time) ? never : raw_moment(time, order);
}

/// The order of magnitude of E work^order for one customer, its switch included.
double work_moment(const Scenario& scenario, std::size_t k, int order) {
  const CustomerClass& of = scenario.classes[k];
  const ServiceRule rule = scenario.preemption.service;
  const double slowest = std::ranges::min(of.service_speed);
  const double rate = interruption_rate(scenario, k) / slowest;
  const double sure_rate = sure_interruption_rate(scenario, k) / slowest;

  double moment = rule == ServiceRule::repeat_identical
                      ? moment_with_identical_repeats(of.service, rate, order)
                      : moment_until_interrupted(
                            of.service, rule == ServiceRule::resume ? 0 : sure_rate, order);
  if (of.service_per_volume > 0) {
    const bool repeats = rule == ServiceRule::repeat || rule == ServiceRule::repeat_identical;
    const double rate_per_volume = repeats ? rate * of.service_per_volume : 0;
    moment += std::pow(of.service_per_volume, order) *
              (scenario.volume_limit
                   ? std::min(raw_moment(of.volume, order), std::pow(*scenario.volume_limit, order))
                   : moment_with_identical_repeats(of.volume, rate_per_volume, order));
  }
  const double restarts = scenario.preemption.switchover == SwitchRule::repeat ? sure_rate : 0;
  moment += moment_until_interrupted(of.switchover, restarts, order);
  for (const auto& [from, time] : of.switchover_from) {
    moment += moment_until_interrupted(time, restarts, order);
  }
  return moment;
}

}  // namespace

TailCheck::TailCheck(const Scenario& scenario) : scenario_(scenario) {
  Moments sum{};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    for (std::size_t i = 0; i < sum.size() && can_enter(scenario, k); ++i) {
      sum[i] += scenario.classes[k].arrival_rate.front() * work_moment(scenario, k, 1 << i);
    }
    moments_.push_back(sum);
  }
  for (std::size_t k = 0; k < moments_.size(); ++k) {
    if (!is_self_contained(scenario, k + 1)) moments_[k] = sum;
  }
  moments_.push_back(sum);
}

/// A customer with work x adds about x^power to the estimate.
int TailCheck::power_averaged(const Quantity& quantity) const {
  switch (quantity.metric) {
    case Metric::busy_period_lst:
    case Metric::service_cycle_lst:
    case Metric::switch_cycle_lst:
    case Metric::class_period_lst:
    case Metric::busy_period_cdf:
      return 0;
    case Metric::busy_period_variance:
      return 2;
    case Metric::mean_number:
    case Metric::mean_sojourn:
      // A queue builds up behind it, in proportion to x, and waits for as long.
      return scenario_.discipline == Discipline::priority &&
                     !is_bounded(scenario_, quantity.customer_class.value_or(0))
                 ? 2
                 : 1;
    case Metric::mean_volume:
      return scenario_.volume_limit || scenario_.capacity ? 1 : 2;
    default:
      return 1;
  }
}

/// A brief customer who now and then meets a long service owes much of its mean to those few waits.
bool TailCheck::misses_rare_waits(const Estimate& estimate, const Moments& moments,
                                  double elapsed_time) const {
  const Quantity& quantity = estimate.quantity;
  const bool is_number =
      quantity.metric == Metric::mean_number || quantity.metric == Metric::number_pmf;
  if (!quantity.customer_class || !(is_number || quantity.metric == Metric::mean_sojourn))
    return false;
  const double rate = scenario_.classes[*quantity.customer_class].arrival_rate.front();
  const double share_in_long_work = moments[1] * std::sqrt(moments[1] / moments[2]);
  const double waits_add = (is_number ? rate : 1) * moments[1] / 2;
  return elapsed_time * rate * share_in_long_work < fewest_typical_terms &&
         waits_add > estimate.std_error + estimate.shape.unseen_event;
}

void TailCheck::judge(Estimate& estimate, double elapsed_time) const {
  const int power = power_averaged(estimate.quantity);
  if (power == 0) return;
  const Moments& moments = moments_[estimate.quantity.customer_class.value_or(moments_.size() - 1)];
  const double mean = moments[power - 1];
  const double mean_square = moments[power];
  const auto overrule = [&estimate](const char* reason) {
    estimate.reliable = true;
    distrust(estimate, reason);
  };
  const bool heavy_volume = estimate.quantity.metric == Metric::mean_volume &&
                            !scenario_.volume_limit &&
                            std::ranges::any_of(scenario_.classes, [](const CustomerClass& of) {
                              return raw_moment(of.volume, 2) == never;
                            });
  if (mean == never) {
    overrule(
        "interval unreliable: the tail is so heavy that the variance is infinite, and a mean "
        "may be infinite too");
  } else if (mean_square == never || heavy_volume) {
    overrule("interval unreliable: the tail is so heavy that the variance is infinite");
  } else if (elapsed_time * mean * (mean / mean_square) < fewest_typical_terms) {
    distrust(estimate, long_times_too_rare);
  } else if (std::isfinite(moments[2]) && misses_rare_waits(estimate, moments, elapsed_time)) {
    distrust(estimate,
             "interval unreliable: it depends on waits that are too rare for this budget");
  }
}

}  // namespace switchq::sim
