#include "transform/functions/time_functions.hpp"

#include <utility>

#include "transform/functions/queue_lengths.hpp"

namespace switchq::analytic::transform {
namespace {

constexpr std::size_t transients_per_class = 3;
constexpr std::size_t periods_per_class = 4;

/// Jumps and kinks call for ever more terms; the cheaper a term is, the more they get. The steps
/// are empirical: they keep a default `solve` of the reference scenarios within its allowance.
std::size_t affordable_terms(std::span<const Level> levels) {
  const double cost = tree_cost(levels);
  return cost <= 4 ? 2048 : cost <= 12 ? 512 : cost <= 5000 ? 256 : 128;
}

std::size_t function_of(Period period, std::size_t k) {
  return k * periods_per_class + static_cast<std::size_t>(period);
}

/// Of a level's busy period; 0 if the level has no arrivals.
Uncertain<Complex> busy_period_lst(const Level& level, const Uncertain<Complex>& delay) {
  return level.total_rate() > 0 ? 1 - delay / level.total_rate() : 0;
}

/// A constant activity takes just its own time unless an arrival, of this rate, falls within it.
/// `share` is the probability that the function's time starts as that activity alone.
void set_jump(Inversion& inversion, std::size_t function, const Activity& activity, double rate,
              const Real& share = 1) {
  const std::vector<const Law*> terms = activity.terms();
  if (terms.empty() || !std::ranges::all_of(terms, &Law::is_constant)) return;
  double time = 0;
  for (const Law* term : terms) time += term->moment(1).value;
  inversion.set_jump(function,
                     {time, share * rounded(std::exp(-rate * time), 4 + 4 * rate * time)});
}

}  // namespace

TimeFunctions::TimeFunctions(System& system, Sojourns& sojourns)
    : system_(&system),
      sojourns_(&sojourns),
      solver_(system.levels(), system.work()),
      sojourn_solver_(system.levels().first(std::max<std::size_t>(sojourns.stable_count(), 1) - 1),
                      system.work()),
      of_system_(inversion_of([this](Complex s) { return system_transforms(s); })),
      of_periods_(inversion_of([this](Complex s) { return period_transforms(s); })),
      of_waits_(inversion_of([this](Complex s) { return sojourn_transforms(Until::service, s); })),
      of_sojourns_(
          inversion_of([this](Complex s) { return sojourn_transforms(Until::departure, s); })),
      of_classes_(inversion_of([this](Complex s) { return class_transforms(s); })) {
  for (std::size_t k = 0; k < system.size(); ++k) {
    const Level& level = system.levels()[k];
    set_jump(of_periods_, function_of(Period::switch_cycle, k), level.switching, level.higher_rate);
    set_jump(of_periods_, function_of(Period::service_cycle, k), level.serving, level.higher_rate);
    set_jump(of_periods_, function_of(Period::class_period, k), level.serving, level.total_rate());
    if (k >= sojourns.stable_count()) continue;
    set_jump(of_waits_, k, level.switching, level.higher_rate, sojourns.free_share(k));
  }
}

Inversion TimeFunctions::inversion_of(Inversion::Transforms transforms) const {
  return {std::move(transforms), 1 / system_->total_rate(), affordable_terms(system_->levels()),
          system_->work()};
}

const LatticeSpan& TimeFunctions::span(std::size_t k) {
  if (system_->order() != Order::preemptive) k = system_->size() - 1;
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
  return {busy_period_lst(system_->levels().back(), delay), s / (s + delay)};
}

/// For each class, in the order of `Period`.
TimeFunctions::Samples TimeFunctions::period_transforms(Complex s) {
  solver_.focus({s});
  Samples samples;
  const Level* level = system_->levels().data();
  for (const ClassComplements<Complex>& own : complements_at(system_->levels(), solver_, s)) {
    samples.insert(samples.end(), {1 - own.service_cycle, 1 - own.switch_cycle,
                                   1 - own.class_period, busy_period_lst(*level++, own.delay)});
  }
  return samples;
}

TimeFunctions::Samples TimeFunctions::sojourn_transforms(Until end, Complex s) {
  sojourn_solver_.focus({s});
  Samples samples;
  samples.reserve(sojourns_->stable_count());
  for (std::size_t k = 0; k < sojourns_->stable_count(); ++k) {
    samples.push_back(sojourns_->lst(end, k, s, sojourn_solver_.solve(k, s)));
  }
  return samples;
}

/// For each class its transient functions, and the busy period of its level.
TimeFunctions::Samples TimeFunctions::class_transforms(Complex s) {
  solver_.focus({s});
  Samples samples;
  LevelSolution<Complex> higher;
  for (std::size_t k = 0; k < system_->size(); ++k) {
    const Level& level = system_->levels()[k];
    system_->work().spend(6 + level.cost());
    // Solving again makes the slope as accurate as the value, and this case depends on it.
    if (!level.serving.takes_time()) higher = solver_.solve(k, s);
    const LevelSolution<Complex> solution = solver_.solve(k + 1, s);
    const auto [switching, serving, number] = transient_transforms(level, s, higher, solution);
    higher = solution;
    samples.insert(samples.end(),
                   {switching, serving, number, busy_period_lst(level, higher.delay.uncertain())});
  }
  return samples;
}

/// For each point, and last the busy period.
TimeFunctions::Samples TimeFunctions::joint_transforms(JointLaw law, const Points& points,
                                                       Complex s) {
  const Uncertain<Complex> busy_period = system_transforms(s).front();
  Samples samples = law == JointLaw::pgf ? transient_joint_pgfs(*system_, solver_, s, points)
                                         : transient_joint_pmfs(*system_, solver_, s, points);
  samples.push_back(busy_period);
  return samples;
}

Real TimeFunctions::period_probability_of_zero(Period period, std::size_t k) const {
  const Level& own = system_->levels()[k];
  if (period == Period::switch_cycle) return rounded(own.switching.probability_of_zero(), 4);
  if (period != Period::busy_period) return rounded(own.serving.probability_of_zero(), 4);
  double rate = 0;
  for (const Level& level : system_->levels().first(k + 1)) {
    rate +=
        level.rate * level.switching.probability_of_zero() * level.serving.probability_of_zero();
  }
  return rounded(rate / own.total_rate(), 4 * double(k + 1));
}

Real TimeFunctions::period_cdf(Period period, std::size_t k, double time) {
  const Real at_zero = period_probability_of_zero(period, k);
  if (time == 0 || at_zero.value == 1) return at_zero;
  if (period == Period::busy_period && k + 1 == system_->size()) {
    return of_system_.distribution(0, time, span(k));
  }
  return of_periods_.distribution(function_of(period, k), time, span(k));
}

Real TimeFunctions::cdf(Until end, std::size_t k, double time) {
  if (time == 0) return sojourns_->probability_of_zero(end, k);
  return (end == Until::service ? of_waits_ : of_sojourns_).distribution(k, time, span(k));
}

Real TimeFunctions::quantile(Until end, std::size_t k, double level) {
  if (sojourns_->probability_of_zero(end, k).value >= level) return 0;
  const double mean = sojourns_->mean(end, k).value;
  const double typical = mean > 0 && mean < infinity ? mean : 1 / system_->total_rate();
  // The quantile of a short constant and an exponential time with that mean.
  const double guess = typical * (0.2 - 0.8 * std::log1p(-level));
  return (end == Until::service ? of_waits_ : of_sojourns_).quantile(k, level, guess, span(k));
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

Real TimeFunctions::transient_joint(JointLaw law, const Points& points, std::size_t point,
                                    double time) {
  if (time == 0) return law == JointLaw::pgf || std::ranges::max(points[point]) == 0 ? 1 : 0;
  const auto transforms = [this, law, &points](Complex s) {
    return joint_transforms(law, points, s);
  };
  Inversion& inversion = of_joint_laws_.try_emplace(law, inversion_of(transforms)).first->second;
  return inversion.transient(point, points.size(), time, span(system_->size() - 1));
}

}  // namespace switchq::analytic::transform
