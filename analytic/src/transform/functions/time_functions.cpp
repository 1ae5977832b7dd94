#include "transform/functions/time_functions.hpp"

namespace switchq::analytic::transform {
namespace {

constexpr std::size_t transients_per_class = 3;

/// Jumps and kinks call for ever more terms; the cheaper a term is, the more they get.
std::size_t affordable_terms(std::span<const Level> levels) {
  const double cost = tree_cost(levels);
  return cost <= 4 ? 2048 : cost <= 12 ? 512 : cost <= 5000 ? 256 : 128;
}

}  // namespace

TimeFunctions::TimeFunctions(System& system, Sojourns& sojourns)
    : system_(&system),
      sojourns_(&sojourns),
      solver_(system.levels(), system.work()),
      sojourn_solver_(system.levels().first(std::max<std::size_t>(sojourns.stable_count(), 1) - 1),
                      system.work()),
      of_system_(inversion_of(&TimeFunctions::system_transforms)),
      of_sojourns_(inversion_of(&TimeFunctions::sojourn_transforms)),
      of_classes_(inversion_of(&TimeFunctions::class_transforms)) {}

Inversion TimeFunctions::inversion_of(Samples (TimeFunctions::*transforms)(Complex)) {
  return {[this, transforms](Complex s) { return (this->*transforms)(s); },
          1 / system_->total_rate(), affordable_terms(system_->levels()), system_->work()};
}

const LatticeSpan& TimeFunctions::span(std::size_t k) {
  if (!sojourns_->is_preemptive()) k = system_->size() - 1;
  while (spans_.size() <= k) {
    LatticeSpan next = spans_.empty() ? LatticeSpan() : spans_.back();
    next.add(system_->levels()[spans_.size()]);
    spans_.push_back(std::move(next));
  }
  return spans_[k];
}

/// The busy period, and the idle probability.
TimeFunctions::Samples TimeFunctions::system_transforms(Complex s) {
  solver_.focus({s});
  const Uncertain<Complex> delay = solver_.solve(system_->size(), s).delay.uncertain();
  return {1 - delay / system_->total_rate(), s / (s + delay)};
}

TimeFunctions::Samples TimeFunctions::sojourn_transforms(Complex s) {
  sojourn_solver_.focus({s});
  Samples samples;
  samples.reserve(sojourns_->stable_count());
  for (std::size_t k = 0; k < sojourns_->stable_count(); ++k) {
    samples.push_back(sojourns_->lst(k, s, sojourn_solver_.solve(k, s).delay));
  }
  return samples;
}

/// For each class its transient functions, and the busy period of its level.
TimeFunctions::Samples TimeFunctions::class_transforms(Complex s) {
  solver_.focus({s});
  Samples samples;
  Tangent<Complex> higher;
  for (std::size_t k = 0; k < system_->size(); ++k) {
    const Level& level = system_->levels()[k];
    system_->work().spend(6 + level.cost());
    // Solving again makes the slope as accurate as the value, and this case depends on it.
    if (!level.serving.takes_time()) higher = solver_.solve(k, s).delay;
    const LevelSolution<Complex> solution = solver_.solve(k + 1, s);
    const auto [switching, serving, number] = transient_transforms(level, s, higher, solution);
    higher = solution.delay;
    const auto busy_period = level.rate > 0 ? 1 - higher.uncertain() / level.total_rate() : 0;
    samples.insert(samples.end(), {switching, serving, number, busy_period});
  }
  return samples;
}

Real TimeFunctions::busy_period_cdf(double time) {
  if (time > 0) return of_system_.distribution(0, time, span(system_->size() - 1));
  double rate = 0;
  for (const Level& level : system_->levels()) {
    rate +=
        level.rate * level.switching.probability_of_zero() * level.serving.probability_of_zero();
  }
  return rounded(rate / system_->total_rate(), 4 * double(system_->size()));
}

Real TimeFunctions::sojourn_cdf(std::size_t k, double time) {
  return time > 0 ? of_sojourns_.distribution(k, time, span(k)) : sojourns_->probability_of_zero(k);
}

Real TimeFunctions::sojourn_quantile(std::size_t k, double level) {
  if (sojourns_->probability_of_zero(k).value >= level) return 0;
  const double mean = sojourns_->mean(k).value;
  const double typical = mean > 0 && mean < infinity ? mean : 1 / system_->total_rate();
  return of_sojourns_.quantile(k, level, typical * (0.2 - 0.8 * std::log1p(-level)), span(k));
}

Real TimeFunctions::idle(double time) {
  if (time == 0) return 1;
  return of_system_.transient(1, 0, time, span(system_->size() - 1));
}

Real TimeFunctions::transient(Transient function, std::size_t k, double time) {
  if (time == 0 || system_->levels()[k].rate == 0) return 0;
  const std::size_t first = k * (transients_per_class + 1);
  return of_classes_.transient(first + static_cast<std::size_t>(function),
                               first + transients_per_class, time, span(k));
}

}  // namespace switchq::analytic::transform
