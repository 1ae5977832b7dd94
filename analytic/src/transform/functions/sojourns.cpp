#include "transform/functions/sojourns.hpp"

namespace switchq::analytic::transform {

Sojourns::Sojourns(System& system, bool is_preemptive)
    : system_(&system), is_preemptive_(is_preemptive), stable_count_(system.stable_count()) {
  if (is_preemptive) return;
  for (std::size_t k = 0; k < stable_count_; ++k) {
    service_rates_.emplace_back(system.levels()[k].rate);
  }
  if (stable_count_ == system.size()) return;
  // The first unstable class fills all the time that the others leave.
  const Real mean_service = system.moments(stable_count_ + 1).service_work;
  service_rates_.push_back(1 / system.moments(stable_count_).stretch() / mean_service);
  if (!mean_service.is_finite()) stable_count_ = 0;
}

Real Sojourns::idle_share() const { return 1 / system_->moments(system_->size()).stretch(); }

Real Sojourns::mean_wait(std::size_t k) const {
  const LevelMoments& higher = system_->moments(k);
  const LevelMoments& own = system_->moments(k + 1);
  if (!is_preemptive_) {
    // Cobham's formula.
    Real residual;
    for (std::size_t i = 0; i < service_rates_.size(); ++i) {
      residual = residual + service_rates_[i] * system_->levels()[i].serving.moments().square / 2;
    }
    return residual * higher.stretch() * own.stretch();
  }
  // The derivative at 0 of the two factors in `lst`.
  const Real rate = system_->levels()[k].rate;
  const Real opening = higher.delay.second + own.opening_rate * own.switching.second +
                       2 * higher.stretch() * own.switching.first;
  return opening / (2 * (higher.stretch() + own.opening_rate * own.switching.first)) +
         rate * own.serving.second / (2 * (1 - rate * own.serving.first));
}

Real Sojourns::slowdown(std::size_t k) const {
  const bool is_held_up = is_preemptive_ && !system_->levels()[k].serving.can_be_abandoned();
  return is_held_up ? system_->moments(k + 1).service_clock.first : 1;
}

Real Sojourns::mean(std::size_t k) const {
  return mean_wait(k) + slowdown(k) * system_->moments(k + 1).service_work;
}

Real Sojourns::probability_of_zero(std::size_t k) const {
  const Level& level = system_->levels()[k];
  const Real idle = is_preemptive_ ? 1 / system_->moments(k + 1).stretch() : idle_share();
  return idle *
         rounded(level.switching.probability_of_zero() * level.serving.probability_of_zero(), 4);
}

Uncertain<Complex> Sojourns::lst(std::size_t k, Complex s, const Tangent<Complex>& higher) {
  using Number = Uncertain<Complex>;
  const Level& level = system_->levels()[k];
  const LevelMoments& moments = system_->moments(k + 1);
  system_->work().spend(4 + level.cost());
  const Cycles<Complex> cycles = cycles_at(level, s, higher);
  const Number serving = cycles.serving.uncertain();
  const Number queue = s - level.rate * serving;
  const Number clock = s + higher.uncertain();

  if (!is_preemptive_) {
    Number opening = idle_share() * clock;
    for (std::size_t i = k + 1; i < service_rates_.size(); ++i) {
      system_->work().spend(system_->levels()[i].cost());
      const Lst<Complex> lower = system_->levels()[i].serving.redrawn_lst(clock.value);
      const double error = lower.complement_error + magnitude(lower.slope) * clock.error;
      opening = opening + service_rates_[i] * Number(lower.complement, error);
    }
    const Lst<Complex> service = level.serving.redrawn_lst(s);
    return opening / queue * Number(service.value, service.value_error);
  }
  const Number switching = cycles.switching.uncertain();
  const Number opening = clock * (1 - switching) + moments.opening_rate * switching;
  // A lost customer leaves at the interruption, before its cycle ends.
  const Number stay =
      level.serving.can_be_abandoned() ? s * serving / cycles.service_clock.uncertain() : serving;
  return opening / (moments.stretch() * queue) * (1 - stay);
}

}  // namespace switchq::analytic::transform
