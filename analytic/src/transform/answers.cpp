#include "transform/answers.hpp"

#include "common/assumptions.hpp"

namespace switchq::analytic::transform {
namespace {

bool is_about_busy_period(Metric metric) {
  return metric == Metric::busy_period_lst || metric == Metric::busy_period_mean ||
         metric == Metric::busy_period_variance;
}

bool comes_from_inversion(Metric metric) {
  return metric == Metric::busy_period_cdf || metric == Metric::sojourn_cdf ||
         metric == Metric::sojourn_quantile;
}

Answer answer_from(Metric metric, Real result) {
  if (result.value == infinity && can_exceed_one(metric) && metric != Metric::sojourn_quantile) {
    return {{}, "infinite: a time has too heavy a tail, or is repeated practically for ever"};
  }
  if (!std::isfinite(result.value) || !std::isfinite(result.error)) {
    return {{}, "beyond the reach of double precision in this system"};
  }
  result.value = std::clamp(result.value, 0.0, can_exceed_one(metric) ? infinity : 1);
  const bool is_rough = comes_from_inversion(metric) &&
                        result.error > 1e-3 * (can_exceed_one(metric) ? result.value : 1);
  return {result, is_rough ? "inexact: the distribution has jumps or sharp bends near here" : ""};
}

}  // namespace

bool is_preemptive(const Scenario& scenario) {
  return scenario.preemption.service != ServiceRule::none || scenario.classes.size() == 1;
}

Answers::Answers(const Scenario& scenario, const std::atomic<bool>* interrupt)
    : scenario_(&scenario),
      system_(scenario, interrupt),
      sojourns_(system_, is_preemptive(scenario)),
      time_functions_(system_, sojourns_) {}

std::size_t Answers::classes_needed(const Quantity& quantity) const {
  const std::size_t own = quantity.customer_class.value_or(system_.size() - 1) + 1;
  switch (quantity.metric) {
    case Metric::preemption_loss_probability:
    case Metric::loss_probability:
      return system_.levels()[own - 1].serving.can_be_abandoned() ? own : 0;
    case Metric::mean_volume:
      for (std::size_t count = own; count > 0; --count) {
        const CustomerClass& customers = scenario_->classes[count - 1];
        if (customers.arrival_rate.front() > 0 && maximum(customers.volume) > 0) return count;
      }
      return 0;
    case Metric::joint_pgf:
      return marked_count(system_, std::get<std::vector<double>>(quantity.at));
    case Metric::busy_period_mean:
    case Metric::busy_period_variance:
    case Metric::idle_probability:
    case Metric::switching_probability:
    case Metric::serving_probability:
    case Metric::mean_number:
    case Metric::mean_sojourn:
    case Metric::throughput:
    case Metric::number_pmf:
    case Metric::sojourn_cdf:
    case Metric::sojourn_quantile:
    case Metric::joint_pmf:
      return own;
    default:
      return 0;
  }
}

std::string Answers::instability() const {
  const std::size_t first = system_.stable_count();
  const LevelMoments& moments = system_.moments(first + 1);
  const std::string who = class_label(scenario_->classes[first]);
  if (moments.is_critical) return who + " is unstable, with a traffic of 1";
  if (!moments.service_work.is_finite() || !moments.switch_work.is_finite()) {
    return who + " is unstable, with a practically or truly infinite mean time to switch or serve";
  }
  return who + " is unstable";
}

Answer Answers::to(const Quantity& quantity) {
  const std::size_t k = quantity.customer_class.value_or(system_.size() - 1);
  if (is_about_busy_period(quantity.metric) && system_.levels()[k].total_rate() == 0) {
    return {{}, "undefined: neither this class nor a higher one has arrivals"};
  }
  if (classes_needed(quantity) > sojourns_.stable_count()) {
    return {{},
            (is_about_busy_period(quantity.metric) ? "infinite: " : "no stationary value: ") +
                instability()};
  }
  return answer_from(quantity.metric, value_of(quantity));
}

Real Answers::transform_at(Metric metric, std::size_t k, double s) {
  auto known = complements_.find(s);
  if (known == complements_.end()) {
    known = complements_.emplace(s, complements_at(system_.levels(), system_.real(), s)).first;
  }
  const ClassComplements<double>& own = known->second[k];
  if (metric == Metric::service_cycle_lst) return 1 - own.service_cycle;
  if (metric == Metric::switch_cycle_lst) return 1 - own.switch_cycle;
  if (metric == Metric::class_period_lst) return 1 - own.class_period;
  return 1 - own.delay / system_.levels()[k].total_rate();
}

Real Answers::number_probability(std::size_t k, double number) {
  std::vector<Real>& pmf = number_pmfs_[k];
  if (pmf.empty()) pmf = number_pmf(system_, sojourns_, k, scenario_->measure.numbers_up_to);
  return pmf[static_cast<std::size_t>(number)];
}

Real Answers::busy_period_variance(std::size_t k) const {
  const Expansion& delay = system_.moments(k + 1).delay;
  const Real rate = rounded(system_.levels()[k].total_rate(), double(k) / 4);
  return delay.second / rate - (delay.first / rate) * (delay.first / rate);
}

// By Little's law for volume. A large customer stays longer if its service follows its volume.
Real Answers::mean_volume() const {
  Real sum;
  for (std::size_t k = 0; k < system_.size(); ++k) {
    const CustomerClass& customers = scenario_->classes[k];
    const Level& level = system_.levels()[k];
    const Law volume(customers.volume);
    Real work_times_volume = volume.moment(1) * system_.moments(k + 1).service_work;
    if (service_follows_volume(customers) && !volume.is_constant() &&
        work_times_volume.is_finite()) {
      work_times_volume = level.serving.work_times_last_term() *
                          rounded(customers.service_speed.front() / customers.service_per_volume);
    }
    sum = sum + level.rate * (volume.moment(1) * sojourns_.mean_wait(k) +
                              sojourns_.slowdown(k) * work_times_volume);
  }
  return sum;
}

Real Answers::lost_share_of(const Quantity& quantity) const {
  if (quantity.customer_class) return lost_share(system_.levels()[*quantity.customer_class]);
  Real losses;
  for (const Level& level : system_.levels()) losses = losses + level.rate * lost_share(level);
  return losses / rounded(system_.total_rate(), double(system_.size()) / 4);
}

Real Answers::value_of(const Quantity& quantity) {
  const std::size_t k = quantity.customer_class.value_or(system_.size() - 1);
  const Level& level = system_.levels()[k];
  const LevelMoments& moments = system_.moments(k + 1);
  const auto* number = std::get_if<double>(&quantity.at);
  const double at = number != nullptr ? *number : 0;
  switch (quantity.metric) {
    case Metric::busy_period_lst:
    case Metric::service_cycle_lst:
    case Metric::switch_cycle_lst:
    case Metric::class_period_lst:
      return transform_at(quantity.metric, k, at);
    case Metric::busy_period_mean:
      return moments.delay.first / rounded(level.total_rate(), double(k) / 4);
    case Metric::busy_period_variance:
      return busy_period_variance(k);
    case Metric::busy_period_cdf:
      return time_functions_.busy_period_cdf(at);
    case Metric::traffic:
      return moments.traffic;
    case Metric::idle_probability:
      return 1 / moments.stretch();
    case Metric::switching_probability:
      return switching_probability(system_, k);
    case Metric::serving_probability:
      return serving_probability(system_, k);
    case Metric::mean_number:
      return level.rate * sojourns_.mean(k);
    case Metric::mean_sojourn:
      return sojourns_.mean(k);
    case Metric::throughput:
      return level.rate * served_share(level);
    case Metric::mean_volume:
      return mean_volume();
    case Metric::blocking_probability:
      return 0;
    case Metric::preemption_loss_probability:
    case Metric::loss_probability:
      return lost_share_of(quantity);
    case Metric::number_pmf:
      return number_probability(k, at);
    case Metric::sojourn_cdf:
      return time_functions_.sojourn_cdf(k, at);
    case Metric::sojourn_quantile:
      return time_functions_.sojourn_quantile(k, at);
    case Metric::joint_pgf:
      return joint_pgf_at(system_, std::get<std::vector<double>>(quantity.at));
    case Metric::joint_pmf:
      if (!joint_pmf_) joint_pmf_.emplace(system_, *scenario_->measure.joint_numbers);
      return joint_pmf_->at(std::get<std::vector<double>>(quantity.at));
    case Metric::transient_idle_probability:
      return time_functions_.idle(at);
    case Metric::transient_switching_probability:
      return time_functions_.transient(Transient::switching, k, at);
    case Metric::transient_serving_probability:
      return time_functions_.transient(Transient::serving, k, at);
    case Metric::transient_mean_number:
      return time_functions_.transient(Transient::number, k, at);
    case Metric::mean_wait:
    case Metric::wait_probability:
    case Metric::wait_cdf:
    case Metric::wait_quantile:
    case Metric::sojourn_variance:
    case Metric::push_out_probability:
    case Metric::abandonment_probability:
    case Metric::volume_loss_probability:
    case Metric::volume_cdf:
    case Metric::number_volume_cdf:
    case Metric::service_cycle_mean:
    case Metric::switch_cycle_mean:
    case Metric::class_period_mean:
    case Metric::service_cycle_cdf:
    case Metric::switch_cycle_cdf:
    case Metric::class_period_cdf:
    case Metric::class_period_with_switch_lst:
    case Metric::transient_joint_pgf:
    case Metric::transient_joint_pmf:
      break;
  }
  return {0, infinity};
}

}  // namespace switchq::analytic::transform
