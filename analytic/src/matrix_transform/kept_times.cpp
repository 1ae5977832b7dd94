// The rule is ours: see "Identical repeats" in docs/finite-buffers.md.
#include "matrix_transform/kept_times.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "distributions/family.hpp"

namespace switchq::analytic::matrix {
namespace {

/// exp(−600) is still well within the range of a double.
constexpr double largest_exponent = 600;
/// In means. A power tail that needs more is refused.
constexpr double farthest_horizon = 1e100;

/// The highest rate of interruptions, per unit of work, once class k and those below it have filled
/// their room. A time x then takes up to exp(this × x) attempts. At 0, a full room ends them.
double lasting_interruption_rate(const StateSpace& space, std::size_t k) {
  double highest = 0;
  for (std::size_t state = space.first_of(k); state < space.end_of(k); ++state) {
    const std::vector<ClassContent>& classes = space.content(state).classes;
    const auto is_full = [](const ClassContent& of_class) { return of_class.admissions.empty(); };
    if (!std::all_of(classes.begin() + static_cast<std::ptrdiff_t>(k), classes.end(), is_full)) {
      continue;
    }
    const double speed = speed_with(space.scenario().classes[k], classes[k].count);
    highest = std::max(highest, space.interruption_rate(state, k) / speed);
  }
  return highest;
}

bool has_exponential_moment(const Distribution& time, double rate) {
  return std::ranges::all_of(
      parts_of(time), [&](const Part& part) { return part.family->has_exponential_moment(rate); });
}

}  // namespace

std::vector<Atom> kept_times(const StateSpace& space, std::size_t k, double step_rate,
                             int moment_order, Pass& pass) {
  const CustomerClass& customers = space.scenario().classes[k];
  const Distribution& time = customers.service;
  const double lasting_rate = lasting_interruption_rate(space, k);
  const double growth = moment_order * lasting_rate;
  const auto too_heavy = [&] {
    return Refusal(fmt::format(
        "under repeat_identical the service of {}, {}, has so long a tail that the {} of the time "
        "to complete it is infinite or out of reach",
        class_label(customers), to_string(time), moment_order == 2 ? "variance" : "mean"));
  };
  if (moment_order == 2 && std::isinf(moment(time, 2))) throw InfiniteVariance();
  if (growth > 0 && !has_exponential_moment(time, growth)) throw too_heavy();

  const double typical = std::max(mean(time), std::numeric_limits<double>::min());
  const auto weight_beyond = [&](double x) {
    if (growth * x > largest_exponent || x > farthest_horizon * typical) throw too_heavy();
    return tails_at(time, x).above * std::exp(growth * x) * std::pow(1 + x / typical, moment_order);
  };
  double horizon = typical;
  while (weight_beyond(horizon) > pass.resolution.cut) {
    horizon = std::min(1.125 * horizon, maximum(time));
  }

  // The factors are empirical; the passes with more nodes measure what they leave. The chance of
  // success falls like exp(−rate × x), and the arrivals within x spread like √x. Once an attempt
  // is sure to fill the room, only powers of x are left.
  const double filled = 4 * (static_cast<double>(space.depth()) + 50);
  const auto width = [&](double x) {
    const double steps = step_rate * x;
    if (growth == 0 && steps > filled) return 3 * x;
    const double smooth = std::max(3.0, std::min(steps / 6, 4 * std::sqrt(steps))) / step_rate;
    return growth > 0 ? std::min(smooth, 6 / growth) : smooth;
  };
  QuadratureRule rule = quadrature_rule(time, horizon * 1.001, width, pass.resolution.gauss_order);
  pass.step_error = std::max(pass.step_error, rule.relative_error);
  return std::move(rule.nodes);
}

}  // namespace switchq::analytic::matrix
