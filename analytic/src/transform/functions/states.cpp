#include "transform/functions/states.hpp"

namespace switchq::analytic::transform {

Real served_share(const Level& level) {
  if (!level.serving.can_be_abandoned()) return 1;
  const Lst<double> attempt = level.serving.redrawn_lst(level.higher_rate);
  return {attempt.value, attempt.value_error};
}

Real lost_share(const Level& level) {
  if (!level.serving.can_be_abandoned()) return 0;
  const Lst<double> attempt = level.serving.redrawn_lst(level.higher_rate);
  return {attempt.complement, attempt.complement_error};
}

TransientTransforms transient_transforms(const Level& level, Complex s,
                                         const LevelSolution<Complex>& above,
                                         const LevelSolution<Complex>& solution) {
  using Number = Uncertain<Complex>;
  if (level.rate == 0) return {};
  const Tangent<Complex>& higher = above.delay;
  const Cycles<Complex> cycles = cycles_at(level, s, above);
  const Number switching = cycles.switching.uncertain();
  const Number serving = cycles.serving.uncertain();
  const Number service_clock = cycles.service_clock.uncertain();
  const Number higher_delay = higher.uncertain();
  const Number idle = s / (s + solution.delay.uncertain());

  // γ_k, and the part of Λ_k that the service cycles make up.
  const Number openings = solution.side.uncertain() - higher_delay + level.rate;
  const Number in_cycles = solution.delay.uncertain() - higher_delay - openings * switching;
  const Number in_service = level.serving.takes_time() ? in_cycles / service_clock : Number{};
  const Number switches = openings + (level.higher_rate - higher_delay) * in_service;

  Number departures;
  if (!level.serving.takes_time()) {
    // The limit of the general case: all who wait leave as the switch ends.
    const Complex slope =
        (1.0 + higher.slope) * (1.0 - switching.value) + openings.value * cycles.switching.slope;
    departures =
        level.rate * Number(slope, 1e-12 * magnitude(slope) + 64 * higher.error / s.real());
  } else if (level.serving.can_be_abandoned()) {
    departures = in_cycles / serving - s * in_service;
  } else {
    departures = in_cycles / serving - in_cycles;
  }
  return {idle * switches * switching / (s + higher_delay), idle * in_service,
          (level.rate - idle * departures) / s};
}

template <class Solver, class T>
Uncertain<T> joint_pgf(System& system, Solver& solver, std::span<const T> z, T s) {
  using Number = Uncertain<T>;
  const std::span<const Level> levels = system.levels();
  // Entry k is s + the sum of λ_i (1 - z_i) from class k on, and the level above k there.
  std::vector<T> arguments(z.size() + 1, s);
  std::vector<LevelSolution<T>> solutions(z.size() + 1);
  const bool is_stationary = s == 0.0;
  if (!is_stationary) solutions.back() = solver.solve(z.size(), s);
  for (std::size_t k = z.size(); k-- > 0;) {
    arguments[k] = arguments[k + 1] + levels[k].rate * (1.0 - z[k]);
    solutions[k] = solver.solve(k, arguments[k]);
  }

  // R_k of docs/transforms.md: the reward of an idle period and of the busy period after it,
  // divided by that of the idle period alone.
  Number reward = 1;
  for (std::size_t k = 0; k < z.size(); ++k) {
    const Level& level = levels[k];
    if (level.rate == 0) continue;
    system.work().spend(6 + level.cost());
    const Cycles<T> cycles = cycles_at(level, arguments[k], solutions[k]);
    const Number higher = solutions[k].delay.uncertain();
    const Number switching = cycles.switching.uncertain();
    const Number unmarked = rounded(1.0 - z[k]);
    const Number side_and_rate = is_stationary && k + 1 == z.size()
                                     ? Number(system.moments(k + 1).opening_rate)
                                     : solutions[k + 1].side.uncertain() + level.rate;
    const Number openings = side_and_rate - higher - level.rate * unmarked;
    const Number in_switch = reward * switching / (rounded(arguments[k]) + higher);
    const Number in_attempt = reward + (level.higher_rate - higher) * in_switch;
    reward = reward + openings * in_switch;
    if (!level.serving.takes_time()) continue;

    const Number serving = cycles.serving.uncertain();
    const Number in_cycle =
        (level.serving.can_be_abandoned() ? in_attempt - unmarked : z[k] * in_attempt) * serving /
        cycles.service_clock.uncertain();
    const Number cycles_started = (solutions[k + 1].delay.uncertain() - higher -
                                   level.rate * unmarked - openings * switching) /
                                  (serving - unmarked);
    reward = reward + in_cycle * cycles_started;
  }
  if (is_stationary) return reward / system.moments(z.size()).stretch();
  return reward * s / (s + solutions.back().delay.uncertain());
}

template Real joint_pgf(System&, RealSolver&, std::span<const double>, double);
template Uncertain<Complex> joint_pgf(System&, ComplexSolver&, std::span<const Complex>, Complex);

}  // namespace switchq::analytic::transform
