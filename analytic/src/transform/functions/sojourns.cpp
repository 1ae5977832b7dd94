// One formula gives the wait under every order of service. It is ours, and docs/transforms.md
// derives it under "Waits and sojourns". Without switchovers it reduces to those of Pollaczek and
// Khinchin (`fifo`) and of Cobham (`none`).
#include "transform/functions/sojourns.hpp"

namespace switchq::analytic::transform {
namespace {

/// The chance that a higher class arrives during a service.
Real meets_higher_class(const Level& level) {
  if (level.higher_rate == 0) return 0;
  const Lst<double> service = level.serving.redrawn_lst(level.higher_rate);
  return {service.complement, service.complement_error};
}

}  // namespace

Sojourns::Sojourns(System& system) : system_(&system) {
  const LevelMoments& all = system.moments(system.size());
  switch (system.order()) {
    case Order::preemptive:
      find_shares_with_preemption();
      break;
    case Order::non_preemptive:
      find_shares_without_preemption();
      break;
    case Order::fifo:
      shares_.assign(all.is_stable ? system.size() : 0,
                     {1 / all.stretch(), all.delay.first() / all.stretch()});
      break;
  }
}

// A switch opens the work on the class, or follows an interruption of its service.
void Sojourns::find_shares_with_preemption() {
  for (std::size_t k = 0; k < system_->stable_count(); ++k) {
    const LevelMoments& own = system_->moments(k + 1);
    const Real openings = own.opening_rate / own.stretch();
    const Real interruptions =
        system_->higher_rate(k) * (system_->levels()[k].rate * own.service_work);
    shares_.push_back({1 / own.stretch(), own.delay.first() / own.stretch(),
                       own.switch_work * (openings + interruptions), openings});
  }
}

// A class is free when the server is idle or switching to a lower one, so the shares are found from
// the lowest class up.
void Sojourns::find_shares_without_preemption() {
  const std::span<const Level> levels = system_->levels();
  const std::size_t stable = system_->stable_count();
  for (const Level& level : levels.first(stable)) service_rates_.emplace_back(level.rate);
  Real free = 1 / system_->moments(stable).stretch();
  if (stable < levels.size()) {
    // The first unstable class fills all the time that the others leave. If its services have no
    // finite mean, that holds the others up for ever. If its switches have none, it gets no
    // service.
    const LevelMoments& filling = system_->moments(stable + 1);
    if (!filling.service_work.is_finite()) return;
    if (filling.switch_work.is_finite()) {
      service_rates_.push_back(1 / filling.serving.first());
      free = filling.switch_work * service_rates_.back() * meets_higher_class(levels[stable]);
    }
  }

  shares_.resize(stable);
  for (std::size_t k = stable; k-- > 0;) {
    const LevelMoments& own = system_->moments(k + 1);
    Real periods = free * own.opening_rate;
    for (std::size_t i = k + 1; i < service_rates_.size() && !own.opening_chances.empty(); ++i) {
      periods = periods + service_rates_[i] * own.opening_chances[levels[i].lower.size()];
    }
    const Real openings = periods * own.undisturbed_share;
    const Real switches = openings + levels[k].rate * meets_higher_class(levels[k]);
    shares_[k] = {free, {}, own.switch_work * switches, openings};
    free = free + shares_[k].switching;
  }
  Real taken;
  for (std::size_t i = 0; i < service_rates_.size(); ++i) {
    taken = taken + service_rates_[i] * system_->moments(i + 1).service_work;
  }
  for (Shares& own : shares_) own.taken = taken = taken + own.switching;
}

Real Sojourns::wait_probability(std::size_t k) const {
  const double instant_switch = system_->levels()[k].switching.probability_of_zero();
  if (instant_switch == 0) return 1;
  return shares_[k].taken + shares_[k].free * rounded(1 - instant_switch);
}

Real Sojourns::probability_of_zero(Until end, std::size_t k) const {
  const Level& level = system_->levels()[k];
  const double instant_stay = end == Until::departure ? level.serving.probability_of_zero() : 1;
  return shares_[k].free * rounded(level.switching.probability_of_zero() * instant_stay, 4);
}

Sojourns::WaitExpansions Sojourns::expansions(std::size_t k) const {
  const std::span<const Level> levels = system_->levels();
  if (system_->order() == Order::fifo) {
    Expansion arrivals;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      arrivals = arrivals + levels[i].rate * system_->moments(i + 1).stay;
    }
    return {Expansion::argument(), arrivals};
  }
  const LevelMoments& higher = system_->moments(k);
  const LevelMoments& own = system_->moments(k + 1);
  // Only the shape of the opening matters. Under preemption all of it has the factor φ_k.
  const bool preempts = system_->order() == Order::preemptive;
  Expansion held_up = (preempts ? 1 : shares_[k].free) * (Expansion::argument() + higher.delay);
  for (std::size_t i = k + 1; i < service_rates_.size(); ++i) {
    held_up = held_up + service_rates_[i] * higher.services[levels[i].lower.size()];
  }
  const Real openings = preempts ? own.opening_rate : shares_[k].openings;
  return {held_up + own.switching * (Expansion(openings) - held_up), levels[k].rate * own.serving};
}

Real Sojourns::mean(Until end, std::size_t k) const {
  const auto [opening, arrivals] = expansions(k);
  const Real wait =
      opening.second() / (2 * opening.first()) + arrivals.second() / (2 * (1 - arrivals.first()));
  return end == Until::service ? wait : wait + system_->moments(k + 1).stay.first();
}

// The variances of the three factors of the transform add up.
Real Sojourns::variance(std::size_t k) const {
  const auto [opening, arrivals] = expansions(k);
  const Expansion& stay = system_->moments(k + 1).stay;
  const Real slack = 1 - arrivals.first();
  const Real positive =
      opening.third() / (3 * opening.first()) + arrivals.third() / (3 * slack) + stay.second();
  if (!positive.is_finite()) return infinity;
  const Real opening_mean = opening.second() / (2 * opening.first());
  const Real queue_mean = arrivals.second() / (2 * slack);
  return positive + queue_mean * queue_mean - opening_mean * opening_mean -
         stay.first() * stay.first();
}

Real Sojourns::slowdown(std::size_t k) const {
  const bool is_held_up =
      system_->order() == Order::preemptive && !system_->levels()[k].serving.can_be_abandoned();
  return is_held_up ? system_->moments(k + 1).service_clock.first() : 1;
}

Uncertain<Complex> Sojourns::lst(Until end, std::size_t k, Complex s,
                                 const LevelSolution<Complex>& higher) {
  using Number = Uncertain<Complex>;
  const std::span<const Level> levels = system_->levels();
  const Level& level = levels[k];
  const auto plain_service = [&](const Level& served) {
    system_->work().spend(served.cost());
    return served.serving.redrawn_lst(s);
  };
  Number wait;
  Number stay;
  if (system_->order() == Order::fifo) {
    Number queue = s;
    for (const Level& other : levels) {
      const Lst<Complex> service = plain_service(other);
      queue = queue - other.rate * Number(service.complement, service.complement_error);
    }
    wait = shares_[k].free * Number(s) / queue;
  } else {
    system_->work().spend(4 + level.cost());
    const Cycles<Complex> cycles = cycles_at(level, s, higher);
    const Number switching = cycles.switching.uncertain();
    const Number serving = cycles.serving.uncertain();
    Number held_up = shares_[k].free * (s + higher.delay.uncertain());
    for (std::size_t i = k + 1; i < service_rates_.size(); ++i) {
      system_->work().spend(levels[i].cost());
      held_up = held_up + service_rates_[i] * stretched_service(levels[i], s, higher).uncertain();
    }
    wait =
        (held_up * (1 - switching) + shares_[k].openings * switching) / (s - level.rate * serving);
    // A lost customer leaves at the interruption, before its cycle ends.
    stay = 1 - (level.serving.can_be_abandoned() ? s * serving / cycles.service_clock.uncertain()
                                                 : serving);
  }
  if (end == Until::service) return wait;
  if (system_->order() == Order::preemptive) return wait * stay;
  const Lst<Complex> service = plain_service(level);
  return wait * Number(service.value, service.value_error);
}

}  // namespace switchq::analytic::transform
