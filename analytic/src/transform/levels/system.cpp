// The moments are the level equations, expanded at s = 0: docs/transforms.md, "Traffic and
// moments". The traffic is ρ_k of Mishkoy (2014), Statement 2.
#include "transform/levels/system.hpp"

#include <numbers>

#include "common/assumptions.hpp"
#include "transform/levels/complex_solver.hpp"

namespace switchq::analytic::transform {
namespace {

/// Second derivatives come from Cauchy's integral on a circle. Its radius is a quarter of the way
/// to the imaginary axis, so that 24 points leave an error of 4^-24, or 4e-15.
constexpr double circle_radius = 0.25;
constexpr int circle_points = 24;
/// The derivative of a table or a tree is less accurate than its value, by this factor (empirical).
constexpr double slope_error_factor = 64;

Expansion cycle_expansion(const CycleMoments& cycle, const Expansion& clock) {
  return Expansion(cycle.work, cycle.drift, cycle.bend / 2) * clock -
         Expansion(cycle.square / 2, cycle.square_drift / 2) * (clock * clock) +
         cycle.cube / 6 * (clock * clock * clock);
}

/// The root u of u = s + λ (1 - h(u)), where `gain` is 1 / (1 - λ E H).
Expansion kendall_expansion(const Real& rate, const Expansion& serving, const Real& gain) {
  const Expansion curved(0, 0, serving[2], serving[3]);
  Expansion u(0, gain);
  // Each round gets one more power right.
  for (int round = 0; round < 2; ++round) u = Expansion(0, gain) + gain * rate * curved.at(u);
  return u;
}

/// ρ_1 counts the switch as well, but is below 1 exactly when the services' load is.
Real first_traffic(const Real& serving, const Real& switching) {
  if (!serving.is_finite()) return infinity;
  return switching.is_finite() ? (serving + switching) / (1 + switching) : 1;
}

/// What the higher levels give at the side point: the stretched services, and last Λ_{k-1}.
template <class T>
std::vector<Tangent<T>> side_functions(const Level& level, T s, const LevelSolution<T>& higher) {
  std::vector<Tangent<T>> functions;
  if (level.is_protected) {
    for (auto lower = level.lower.rbegin(); lower != level.lower.rend(); ++lower) {
      functions.push_back(stretched_service(*lower, s, higher));
    }
    functions.push_back(stretched_service(level, s, higher));
  }
  functions.push_back(higher.delay);
  return functions;
}

}  // namespace

System::System(const Scenario& scenario, const std::atomic<bool>* interrupt, Moments wanted)
    : order_(order_of(scenario)),
      wanted_(wanted),
      work_(interrupt),
      levels_(levels_of(scenario, work_)),
      real_(levels_, work_),
      moments_(1) {
  if (order_ == Order::non_preemptive) {
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      moments_.front().services.push_back(
          cycle_expansion(level->serving.moments(wanted_), Expansion::argument()));
    }
  }
  for (std::size_t k = 0; k < levels_.size(); ++k) add_moments(k);
}

std::size_t System::stable_count() const {
  return std::ranges::count_if(moments_, &LevelMoments::is_stable) - 1;
}

std::vector<Expansion> System::side_expansions(std::size_t k) {
  const Level& level = levels_[k];
  const double rate = level.rate;
  const std::vector<Tangent<double>> tangents = side_functions(level, rate, real_.solve(k, rate));
  std::vector<Uncertain<Complex>> sums(tangents.size());
  const double radius = circle_radius * rate;
  if (wanted_ == Moments::three) {
    ComplexSolver solver(std::span<const Level>(levels_).first(k), work_);
    solver.focus({rate, radius}, circle_points / 2.0);
    // The lower half of the circle gives the conjugate values.
    for (int i = 0; i < circle_points / 2; ++i) {
      const Complex turn = std::polar(1.0, std::numbers::pi * (2 * i + 1) / circle_points);
      const Complex s = rate + radius * turn;
      const auto values = side_functions(level, s, solver.solve(k, s));
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] = sums[j] + values[j].uncertain() * rounded(std::conj(turn * turn), 4);
      }
    }
  }
  std::vector<Expansion> sides;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    const Tangent<double>& side = tangents[j];
    Real quadratic = Real(sums[j].value.real(), sums[j].error) / (circle_points / 2.0);
    quadratic.error += side.value * std::pow(circle_radius, circle_points);
    sides.emplace_back(side.uncertain(), Real(side.slope, slope_error_factor * side.error / rate),
                       quadratic / radius / radius);
  }
  return sides;
}

void System::add_cycles(std::size_t k, LevelMoments& own) const {
  const Level& level = levels_[k];
  const LevelMoments& higher = moments_[k];
  const CycleMoments switching = level.switching.moments(wanted_);
  const CycleMoments serving = level.serving.moments(wanted_);
  own.switch_work = switching.work;
  own.service_work = serving.work;

  const Expansion clock = Expansion::argument() + higher.delay;
  const Expansion returns = Expansion(higher_rate(k)) - higher.delay;
  own.switching = cycle_expansion(switching, clock);
  own.service_clock = clock + own.switching * returns;
  if (level.is_protected) {
    own.serving = higher.services.back();
    if (level.switches_back()) {
      const Expansion meets_higher = level.serving.complement_near(level.higher_rate, wanted_);
      own.serving = own.serving + own.switching * (meets_higher - own.serving);
    }
  } else {
    own.serving = cycle_expansion(serving, own.service_clock);
  }
  // A customer whose service cannot be resumed or repeated leaves when its one attempt ends.
  const bool stays_to_the_end = order_ == Order::preemptive && !level.serving.can_be_abandoned();
  own.stay = stays_to_the_end ? own.serving : cycle_expansion(serving, Expansion::argument());
}

void System::add_traffic(std::size_t k, LevelMoments& own) const {
  const LevelMoments& higher = moments_[k];
  const Real rate = levels_[k].rate;
  if (k == 0) {
    own.traffic = first_traffic(rate * own.service_work, rate * own.switch_work);
  } else if (has_protected_switches(levels().first(k + 1))) {
    own.traffic = higher.is_stable
                      ? higher.traffic + rate * own.serving.first() * (1 - higher.traffic)
                      : Real(infinity);
  } else {
    own.traffic = higher.traffic + rate * higher.overhead * own.service_work *
                                       (1 + higher_rate(k) * own.switch_work);
    own.overhead = higher.overhead * (1 + own.opening_rate * own.switch_work);
  }
}

void System::add_periods(std::size_t k, const std::vector<Expansion>& sides, const Real& gain,
                         LevelMoments& own) const {
  const Level& level = levels_[k];
  const LevelMoments& higher = moments_[k];
  const Expansion u = kendall_expansion(level.rate, own.serving, gain);
  own.class_period_mean = own.serving.first() * gain;
  own.delay = (higher.delay + level.rate * own.serving).at(u);
  for (std::size_t i = 0; i < own.services.size(); ++i) own.services[i] = higher.services[i].at(u);
  if (!level.has_side_branch()) return;

  Expansion opening = own.switching.at(u);
  if (level.switches_back()) {
    const Expansion one(1);
    const Expansion undisturbed =
        (one - level.serving.complement_near(level.total_rate(), wanted_)) /
        (one - sides[level.lower.size()]);
    own.undisturbed_share = undisturbed[0];
    opening = undisturbed * opening / (one - (one - undisturbed) * opening);
  }
  own.delay = own.delay + opening * (Expansion(level.rate) + sides.back() - own.delay);
  for (std::size_t i = 0; i < own.services.size(); ++i) {
    own.services[i] = own.services[i] + opening * (sides[i] - own.services[i]);
    own.opening_chances.push_back(sides[i][0]);
  }
}

void System::add_moments(std::size_t k) {
  Level& level = levels_[k];
  const bool is_higher_stable = moments_[k].is_stable;
  const std::vector<Expansion> sides =
      level.has_side_branch() ? side_expansions(k) : std::vector<Expansion>();
  LevelMoments own;
  own.opening_rate = sides.empty() ? Real(level.rate) : level.rate + sides.back()[0];
  add_cycles(k, own);
  add_traffic(k, own);

  const Real load = level.rate * own.serving.first();
  const double rounding = load.is_finite() ? load.error : 0;
  const double doubt = std::max(rounding, load_rounding);
  level.is_overloaded = (k > 0 && levels_[k - 1].is_overloaded) || load.value > 1 + rounding;
  own.is_critical = is_higher_stable && std::abs(load.value - 1) <= doubt;
  own.delay = Expansion::of_moments(infinity, infinity, infinity);
  own.class_period_mean = level.serving.takes_time() ? infinity : 0;
  if (level.is_protected) own.services.assign(level.lower.size(), own.delay);
  if (is_higher_stable && load.value < 1 - doubt) {
    add_periods(k, sides, 1 / (1 - load), own);
    level.class_period_mean = own.class_period_mean.value;
  }
  own.is_stable = own.delay.first().is_finite();
  moments_.push_back(std::move(own));
}

}  // namespace switchq::analytic::transform
