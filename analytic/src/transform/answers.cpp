#include "transform/answers.hpp"

#include <exception>
#include <utility>

#include "common/assumptions.hpp"
#include "common/stationary.hpp"
#include "internal/metrics.hpp"

namespace switchq::analytic::transform {
namespace {

using scenarios::Argument;

/// An inverted value gets a note if its error estimate is above this.
constexpr double rough_inversion = 1e-3;

struct NoValue : std::exception {
  explicit NoValue(std::string why) : note(std::move(why)) {}
  std::string note;
};

Answer answer_from(Metric metric, Real result) {
  const Argument argument = scenarios::traits_of(metric).argument;
  if (result.value == infinity && argument == Argument::none) {
    return {{}, "infinite: a time has too heavy a tail, or is repeated practically for ever"};
  }
  if (!std::isfinite(result.value) || !std::isfinite(result.error)) {
    return {{}, "beyond the reach of double precision in this system"};
  }
  result.value = std::clamp(result.value, 0.0, scenarios::range_of(metric).high);
  const bool is_rough =
      (argument == Argument::time && result.error > rough_inversion) ||
      (argument == Argument::quantile && result.error > rough_inversion * result.value);
  return {result, is_rough ? "inexact: the distribution has jumps or sharp bends near here" : ""};
}

std::string instability(const Scenario& scenario, const System& system) {
  if (system.order() == Order::fifo) return "the line is unstable, with a load of 1 or more";
  const std::size_t first = system.stable_count();
  const LevelMoments& moments = system.moments(first + 1);
  const std::string who = class_label(scenario.classes[first]);
  if (moments.is_critical) return who + " is unstable, with a traffic of 1";
  if (!moments.service_work.is_finite() || !moments.switch_work.is_finite()) {
    return who + " is unstable, with a practically or truly infinite mean time to switch or serve";
  }
  return who + " is unstable";
}

}  // namespace

Answers::Answers(const Scenario& scenario, const std::atomic<bool>* interrupt, Moments wanted)
    : scenario_(&scenario),
      system_(scenario, interrupt, wanted),
      sojourns_(system_),
      time_functions_(system_, sojourns_) {}

Answer Answers::to(const Quantity& quantity) {
  try {
    return answer_from(quantity.metric, value_of(quantity));
  } catch (const NoValue& reason) {
    return {{}, reason.note};
  }
}

std::size_t Answers::stable(std::size_t k, const char* otherwise) const {
  if (k < sojourns_.stable_count()) return k;
  throw NoValue(otherwise + (": " + instability(*scenario_, system_)));
}

std::size_t Answers::with_arrivals(std::size_t k) const {
  if (system_.levels()[k].total_rate() > 0) return k;
  throw NoValue("undefined: neither this class nor a higher one has arrivals");
}

// Mishkoy (2014), (7) and (8), which docs/errata.md corrects for the first class.
Real Answers::period_mean(Period period, std::size_t k) const {
  const LevelMoments& moments = system_.moments(k + 1);
  if (period == Period::busy_period) {
    return moments.delay.first() / system_.higher_rate(stable(with_arrivals(k), "infinite") + 1);
  }
  const Real mean = period == Period::service_cycle  ? moments.serving.first()
                    : period == Period::switch_cycle ? moments.switching.first()
                                                     : moments.class_period_mean;
  if (!mean.is_finite()) stable(k, "infinite");
  return mean;
}

Real Answers::busy_period_variance(std::size_t k) const {
  const Real mean = period_mean(Period::busy_period, k);
  return system_.moments(k + 1).delay.second() / system_.higher_rate(k + 1) - mean * mean;
}

// In one line all classes are stable or none, so each has the traffic of all.
Real Answers::traffic(std::size_t k) const {
  if (system_.order() == Order::fifo) return system_.moments(system_.size()).traffic;
  if (k > system_.stable_count() && has_protected_switches(system_.levels().first(k + 1))) {
    stable(k, "undefined");
  }
  return system_.moments(k + 1).traffic;
}

const ClassComplements<double>& Answers::complements(std::size_t k, double s) {
  auto known = complements_.find(s);
  if (known == complements_.end()) {
    known = complements_.emplace(s, complements_at(system_.levels(), system_.real(), s)).first;
  }
  return known->second[k];
}

// π_kk = ν_k(s + λ_k (1 - π̄_k)) π̄_k, in Mishkoy (2014), Statement 1.
Real Answers::class_period_with_switch_lst(std::size_t k, double s) {
  const Level& level = system_.levels()[k];
  const Real period = complements(k, s).class_period;
  const Real u = s + level.rate * period;
  const Tangent<double> switching =
      cycles_at(level, u.value, system_.real().solve(k, u.value)).switching;
  return (1 - Real(switching.value, switching.error + switching.slope * u.error)) * (1 - period);
}

Real Answers::number_probability(std::size_t k, double number) {
  std::vector<Real>& pmf = number_pmfs_[k];
  if (pmf.empty()) pmf = number_pmf(system_, sojourns_, k, scenario_->measure.numbers_up_to);
  return pmf[static_cast<std::size_t>(number)];
}

Real Answers::joint_pgf(const std::vector<double>& z) {
  if (const std::size_t marked = marked_count(system_, z); marked > 0) stable(marked - 1);
  return joint_pgf_at(system_, z);
}

Real Answers::joint_probability(const std::vector<double>& state) {
  stable(system_.size() - 1);
  if (!joint_pmf_) joint_pmf_.emplace(system_, points_of(scenario_->measure.joint_numbers));
  const Uncertain<Complex> probability = joint_pmf_->at(state);
  return {probability.value.real(), probability.error};
}

Real Answers::transient_joint(JointLaw law, const std::vector<double>& time_and_point) {
  const Measure& measure = scenario_->measure;
  const auto& points = points_of(law == JointLaw::pgf ? measure.pgf_points : measure.joint_numbers);
  const std::vector<double> point(time_and_point.begin() + 1, time_and_point.end());
  return time_functions_.transient_joint(
      law, points, std::ranges::find(points, point) - points.begin(), time_and_point.front());
}

Real Answers::work_times_volume(std::size_t k) const {
  const CustomerClass& customers = scenario_->classes[k];
  const Activity& serving = system_.levels()[k].serving;
  const double speed = customers.service_speed.front();
  if (customers.pairs) {
    const std::vector<double>& volumes = *customers.pairs->volumes;
    long double sum = 0;
    for (std::size_t i = 0; i < volumes.size(); ++i) {
      sum += volumes[i] * serving.work_for((*customers.pairs->services)[i] / speed);
    }
    const double exponent = system_.levels()[k].higher_rate * maximum(customers.service) / speed;
    return rounded(static_cast<double>(sum / volumes.size()), 8 + std::min(exponent, 710.0));
  }
  const Law volume(customers.volume);
  const Real if_independent = volume.moment(1) * system_.moments(k + 1).service_work;
  if (!service_follows_volume(customers) || volume.is_constant() || !if_independent.is_finite()) {
    return if_independent;
  }
  return serving.work_times_last_term() * rounded(speed / customers.service_per_volume);
}

// By Little's law for volume. A large customer stays longer if its service follows its volume.
Real Answers::mean_volume() const {
  Real sum;
  for (std::size_t k = 0; k < system_.size(); ++k) {
    const double rate = system_.levels()[k].rate;
    const Real volume = Law(scenario_->classes[k].volume).moment(1);
    if (rate == 0 || volume.is_zero()) continue;
    const Real wait = sojourns_.mean(Until::service, stable(k));
    sum = sum + rate * (volume * wait + sojourns_.slowdown(k) * work_times_volume(k));
  }
  return sum;
}

// A customer is lost at the rate σ_{k-1} for as long as the server works on it.
Real Answers::lost(std::optional<std::size_t> subject, bool by_volume) const {
  const std::size_t last = subject.value_or(system_.size() - 1);
  if (system_.levels()[last].serving.can_be_abandoned()) stable(last);
  Real lost;
  Real offered;
  for (std::size_t k = subject.value_or(0); k <= last; ++k) {
    const Level& level = system_.levels()[k];
    const double rate = subject ? 1 : level.rate;
    offered = offered + rate * (by_volume ? Law(scenario_->classes[k].volume).moment(1) : 1);
    if (!level.serving.can_be_abandoned()) continue;
    lost = lost +
           rate * (by_volume ? system_.higher_rate(k) * work_times_volume(k) : lost_share(level));
  }
  if (offered.is_zero()) throw NoValue("undefined: no volume is offered");
  if (!offered.is_finite()) throw NoValue("undefined: the volume of a customer has no finite mean");
  return lost / offered;
}

Real Answers::value_of(const Quantity& quantity) {
  const std::size_t k = quantity.customer_class.value_or(system_.size() - 1);
  const Level& level = system_.levels()[k];
  const auto* number = std::get_if<double>(&quantity.at);
  const double at = number != nullptr ? *number : 0;
  const auto list = [&] { return std::get<std::vector<double>>(quantity.at); };
  switch (quantity.metric) {
    case Metric::busy_period_lst:
      return 1 - complements(with_arrivals(k), at).delay / level.total_rate();
    case Metric::service_cycle_lst:
      return 1 - complements(k, at).service_cycle;
    case Metric::switch_cycle_lst:
      return 1 - complements(k, at).switch_cycle;
    case Metric::class_period_lst:
      return 1 - complements(k, at).class_period;
    case Metric::class_period_with_switch_lst:
      return class_period_with_switch_lst(k, at);
    case Metric::busy_period_mean:
      return period_mean(Period::busy_period, k);
    case Metric::service_cycle_mean:
      return period_mean(Period::service_cycle, k);
    case Metric::switch_cycle_mean:
      return period_mean(Period::switch_cycle, k);
    case Metric::class_period_mean:
      return period_mean(Period::class_period, k);
    case Metric::busy_period_variance:
      return busy_period_variance(k);
    case Metric::busy_period_cdf:
      return time_functions_.period_cdf(Period::busy_period, with_arrivals(k), at);
    case Metric::service_cycle_cdf:
      return time_functions_.period_cdf(Period::service_cycle, k, at);
    case Metric::switch_cycle_cdf:
      return time_functions_.period_cdf(Period::switch_cycle, k, at);
    case Metric::class_period_cdf:
      return time_functions_.period_cdf(Period::class_period, k, at);
    case Metric::traffic:
      return traffic(k);
    case Metric::idle_probability:
      return 1 / system_.moments(stable(k) + 1).stretch();
    case Metric::switching_probability:
      return sojourns_.switching_probability(stable(k));
    case Metric::serving_probability:
      return level.rate * system_.moments(stable(k) + 1).service_work;
    case Metric::throughput:
      return level.rate * served_share(system_.levels()[stable(k)]);
    case Metric::mean_number:
      return level.rate * sojourns_.mean(Until::departure, stable(k));
    case Metric::mean_sojourn:
      return sojourns_.mean(Until::departure, stable(k));
    case Metric::sojourn_variance:
      return sojourns_.variance(stable(k));
    case Metric::sojourn_cdf:
      return time_functions_.cdf(Until::departure, stable(k), at);
    case Metric::sojourn_quantile:
      return time_functions_.quantile(Until::departure, stable(k), at);
    case Metric::mean_wait:
      return sojourns_.mean(Until::service, stable(k));
    case Metric::wait_probability:
      return sojourns_.wait_probability(stable(k));
    case Metric::wait_cdf:
      return time_functions_.cdf(Until::service, stable(k), at);
    case Metric::wait_quantile:
      return time_functions_.quantile(Until::service, stable(k), at);
    case Metric::mean_volume:
      return mean_volume();
    case Metric::blocking_probability:
    case Metric::push_out_probability:
    case Metric::abandonment_probability:
      return 0;
    case Metric::preemption_loss_probability:
    case Metric::loss_probability:
      return lost(quantity.customer_class, false);
    case Metric::volume_loss_probability:
      return lost(quantity.customer_class, true);
    case Metric::number_pmf:
      return number_probability(stable(k), at);
    case Metric::joint_pgf:
      return joint_pgf(list());
    case Metric::joint_pmf:
      return joint_probability(list());
    case Metric::transient_idle_probability:
      return time_functions_.idle(at);
    case Metric::transient_switching_probability:
      return time_functions_.transient(Transient::switching, k, at);
    case Metric::transient_serving_probability:
      return time_functions_.transient(Transient::serving, k, at);
    case Metric::transient_mean_number:
      return time_functions_.transient(Transient::number, k, at);
    case Metric::transient_joint_pgf:
      return transient_joint(JointLaw::pgf, list());
    case Metric::transient_joint_pmf:
      return transient_joint(JointLaw::pmf, list());
    case Metric::volume_cdf:
    case Metric::number_volume_cdf:
      break;
  }
  throw NoValue("not given by this method");
}

}  // namespace switchq::analytic::transform
