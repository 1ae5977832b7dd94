#include "transform/levels/system.hpp"

#include "common/assumptions.hpp"

namespace switchq::analytic::transform {
namespace {

Expansion operator+(const Expansion& a, const Expansion& b) {
  return {a.first + b.first, a.second + b.second};
}

Expansion operator*(const Real& factor, const Expansion& f) {
  return {factor * f.first, factor * f.second};
}

/// f(s) × (constant - fall × s).
Expansion times_line(const Expansion& f, const Real& constant, const Real& fall) {
  return {constant * f.first, constant * f.second + 2 * fall * f.first};
}

/// f(g(s)).
Expansion compose(const Expansion& f, const Expansion& g) {
  return {f.first * g.first, f.second * g.first * g.first + f.first * g.second};
}

Expansion cycle_expansion(const CycleMoments& cycle, const Expansion& clock) {
  Expansion complement = compose({cycle.work, cycle.square}, clock);
  if (complement.second.is_finite()) {
    complement.second = complement.second - 2 * cycle.drift * clock.first;
  }
  return complement;
}

/// ρ_1 counts the switch as well, but is below 1 exactly when the services' load is.
Real first_traffic(const Real& serving, const Real& switching) {
  if (!serving.is_finite()) return infinity;
  return switching.is_finite() ? (serving + switching) / (1 + switching) : 1;
}

/// The derivative of a table or a tree is less accurate than its value.
Real side_slope(const Tangent<double>& side, double s) { return {side.slope, 64 * side.error / s}; }

}  // namespace

System::System(const Scenario& scenario, const std::atomic<bool>* interrupt)
    : work_(interrupt), levels_(levels_of(scenario, work_)), real_(levels_, work_), moments_(1) {
  Real overhead = 1;
  for (std::size_t k = 0; k < levels_.size(); ++k) add_moments(k, overhead);
}

std::size_t System::stable_count() const {
  return std::ranges::count_if(moments_, &LevelMoments::is_stable) - 1;
}

void System::add_moments(std::size_t k, Real& overhead) {
  Level& level = levels_[k];
  const LevelMoments higher = moments_[k];
  const Real rate = level.rate;
  const Real higher_rate = rounded(level.higher_rate, double(k) / 4);
  const Tangent<double> side =
      level.has_side_branch() ? real_.solve(k, level.rate).delay : Tangent<double>{};
  const CycleMoments switching = level.switching.moments();
  const CycleMoments serving = level.serving.moments();

  LevelMoments own;
  own.opening_rate = rate + side.uncertain();
  own.switch_work = switching.work;
  own.service_work = serving.work;
  if (k == 0) {
    own.traffic = first_traffic(rate * serving.work, rate * switching.work);
  } else {
    own.traffic =
        higher.traffic + rate * overhead * serving.work * (1 + higher_rate * switching.work);
    overhead = overhead * (1 + own.opening_rate * switching.work);
  }

  const Expansion clock = Expansion{1} + higher.delay;
  own.switching = cycle_expansion(switching, clock);
  own.service_clock = clock + times_line(own.switching, higher_rate, higher.delay.first);
  own.serving = cycle_expansion(serving, own.service_clock);

  const Real load = rate * own.serving.first;
  const double rounding = load.is_finite() ? load.error : 0;
  const double doubt = std::max(rounding, load_rounding);
  level.is_overloaded = (k > 0 && levels_[k - 1].is_overloaded) || load.value > 1 + rounding;
  own.is_critical = higher.is_stable && std::abs(load.value - 1) <= doubt;
  own.delay = {infinity, infinity};
  if (higher.is_stable && load.value < 1 - doubt) {
    // u = s + λ (1 - h(u)), and Λ_k = Λ_{k-1} + λ (1 - h) + (1 - ν) (side - Λ_{k-1} + λ h) at u.
    const Real gain = 1 / (1 - load);
    const Expansion u{gain, rate * own.serving.second * gain * gain * gain};
    const Expansion served = compose(higher.delay + rate * own.serving, u);
    const Real fall =
        level.has_side_branch() ? served.first - side_slope(side, level.rate) : Real{};
    own.delay = served + times_line(compose(own.switching, u), own.opening_rate, fall);
    level.class_period_mean = own.serving.first.value * gain.value;
  }
  own.is_stable = own.delay.first.is_finite();
  moments_.push_back(own);
}

}  // namespace switchq::analytic::transform
