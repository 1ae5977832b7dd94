#include "brandwajn/brandwajn.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "brandwajn/extent.hpp"
#include "brandwajn/levels.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"

namespace switchq::analytic {
namespace {

using namespace brandwajn;

/// About a second of work.
constexpr double state_limit = 5e7;

std::string too_large(double states) {
  return fmt::format(
      "it would take {:.3g} states or more, and the limit is {:g}, with {:g} a level", states,
      state_limit, level_length_limit);
}

/// Sums over the levels, one after another.
class Tally {
 public:
  Tally(const Scenario& scenario, const System& system)
      : scenario_(scenario), system_(system), sums_(scenario), by_high_(system.high_room() + 1) {
    const auto& states = points_of(scenario.measure.joint_numbers);
    for (std::size_t i = 0; i < states.size(); ++i) {
      states_by_level_.emplace(static_cast<std::size_t>(states[i][1]), i);
    }
  }

  void add(const Levels& level) {
    const std::vector<Wide>& weights = level.weights();
    for (std::size_t high = 0; high < weights.size(); ++high) by_high_[high] += weights[high];
    add_marginal(1, level.low(), level.mass());
    if (level.low() > 0) {
      sums_.classes[1].serving += weights[0];
      sums_.classes[1].served += weights[0] * system_.low_service(level.low());
    }
    if (level.low() == 0) add_waits_behind_high(weights);
    add_joint(level);
  }

  StationarySums finish() {
    for (std::size_t high = 0; high < by_high_.size(); ++high) {
      add_marginal(0, high, by_high_[high]);
      if (high == 0) continue;
      sums_.classes[0].serving += by_high_[high];
      sums_.classes[0].served += by_high_[high] * system_.high_service(high);
    }
    for (std::size_t k = 0; k < 2; ++k) {
      // Volumes have no bearing on who is refused.
      ClassSums& sums = sums_.classes[k];
      const double volume = mean(scenario_.classes[k].volume);
      if (!(sums.admitted + sums.refused).is_zero())
        sums.offered_volume = (sums.admitted + sums.refused) * volume;
      if (std::isfinite(volume)) sums.lost_volume = sums.refused * volume;
    }
    sums_.has_waits = sums_.has_volume_losses = true;
    sums_.idle = 1;
    sums_.busy = sums_.classes[0].serving + sums_.classes[1].serving;
    sums_.busy_starts = system_.high_arrivals(0) + system_.low_arrivals(0);
    return std::move(sums_);
  }

 private:
  void add_marginal(std::size_t k, std::size_t present, Wide weight) {
    const CustomerClass& customers = scenario_.classes[k];
    ClassSums& sums = sums_.classes[k];
    sums.number += weight * static_cast<double>(present);
    if (present < sums.number_pmf.size()) sums.number_pmf[present] = weight;
    const bool is_full = customers.capacity == static_cast<std::int64_t>(present);
    (is_full ? sums.refused : sums.admitted) += weight * arrival_rate_with(customers, present);
    if (present == 0) return;
    sums.waiting += weight * static_cast<double>(present - 1);
    if (!is_full) sums.delayed += weight * arrival_rate_with(customers, present);
  }

  /// The first low customer waits only if it arrives while high ones are present, and then for the
  /// rest of their busy period. By Little's law that adds the rate of such arrivals × their wait.
  void add_waits_behind_high(const std::vector<Wide>& weights) {
    // The mean time from each number of high customers to one fewer.
    std::vector<Wide> step_down(weights.size() + 1);
    for (std::size_t high = weights.size() - 1; high > 0; --high) {
      step_down[high] =
          (step_down[high + 1] * system_.high_arrivals(high) + 1) / system_.high_service(high);
    }
    Wide wait;
    for (std::size_t high = 1; high < weights.size(); ++high) {
      wait += step_down[high];
      const Wide arrivals = weights[high] * system_.low_arrivals(0);
      sums_.classes[1].delayed += arrivals;
      sums_.classes[1].waiting += arrivals * wait;
    }
  }

  void add_joint(const Levels& level) {
    const std::vector<Wide>& weights = level.weights();
    for (auto [state, end] = states_by_level_.equal_range(level.low()); state != end; ++state) {
      const auto high =
          static_cast<std::size_t>(points_of(scenario_.measure.joint_numbers)[state->second][0]);
      if (high < weights.size()) sums_.joint_pmf[state->second] = weights[high];
    }
    for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
      const std::vector<double>& z = points_of(scenario_.measure.pgf_points)[i];
      Wide value;
      for (std::size_t high = weights.size(); high-- > 0;) value = value * z[0] + weights[high];
      sums_.joint_pgf[i] += value * power(z[1], level.low());
    }
  }

  const Scenario& scenario_;
  const System& system_;
  StationarySums sums_;
  std::vector<Wide> by_high_;
  std::multimap<std::size_t, std::size_t> states_by_level_;
};

/// Whether the levels from this one on weigh nothing beside `total`.
bool is_last(const Levels& level, Wide total, const Scenario& scenario, const Extent& extent) {
  if (extent.low_decay == 0) return static_cast<double>(level.low()) == extent.low;
  return own_room(scenario.classes[1]) == static_cast<double>(level.low()) ||
         (level.low() >= last_change(scenario.classes[1]) &&
          level.mass() < total * (negligible * (1 - extent.low_decay)));
}

Solution solve_levels(const Scenario& scenario, const Extent& extent, const SolveOptions& options) {
  const System system(scenario, static_cast<std::size_t>(extent.high));
  Tally tally(scenario, system);
  Levels level(system);
  for (Wide total;; level.advance()) {
    const double states = (extent.high + 1) * static_cast<double>(level.low());
    if (states > 2 * state_limit) return {{}, {too_large(states)}};
    if (is_interrupted(options)) return {};
    tally.add(level);
    total += level.mass();
    if (is_last(level, total, scenario, extent)) break;
  }

  StationarySums sums = tally.finish();
  const double length = extent.high + static_cast<double>(level.low()) + 2;
  sums.relative_error = 8 * length * std::numeric_limits<double>::epsilon();
  // Cutting a queue off changes the rest for a time that grows no faster than the length squared.
  if (extent.high_decay > 0 || extent.low_decay > 0) sums.neglected = negligible * length * length;

  Solution solution{stationary_rows(scenario, sums, Method::brandwajn)};
  if (!is_wanted(options, Metric::busy_period_lst)) return solution;
  for (const double s : points_of(scenario.measure.lst_points)) {
    if (is_interrupted(options)) break;
    solution.rows.push_back({{Metric::busy_period_lst, {}, s},
                             brandwajn::busy_period_lst(system, level.low(), s),
                             sums.relative_error + sums.neglected,
                             Method::brandwajn});
  }
  return solution;
}

/// The high class does not see the low one, so it keeps its values when that is unstable.
Solution solve_overloaded(const Scenario& scenario, const Extent& extent, SolveOptions options) {
  Scenario high_alone = scenario;
  high_alone.classes[1].capacity = 0;
  options.metrics = stationary_metrics();
  Solution solution = solve_levels(high_alone, extent, options);
  mark_unstable(solution.rows, scenario, extent.stable_classes);
  return solution;
}

Applicability brandwajn_conditions(const Scenario& scenario) {
  if (std::string why = why_not_two_exponential_classes(scenario); !why.empty()) {
    return {Method::brandwajn, false, why};
  }
  const Extent extent = extent_of(scenario);
  const double states = (extent.high + 1) * (extent.low + 1);
  if (states > state_limit || extent.high > level_length_limit) {
    return {Method::brandwajn, false, too_large(states)};
  }
  return {Method::brandwajn, true, "two preemptive exponential classes, each with its own room"};
}

Solution solve_by_brandwajn(const Scenario& scenario, const SolveOptions& options) {
  const Extent extent = extent_of(scenario);
  return extent.stable_classes == 2 ? solve_levels(scenario, extent, options)
                                    : solve_overloaded(scenario, extent, options);
}

}  // namespace

std::string why_not_two_exponential_classes(const Scenario& scenario) {
  if (scenario.classes.size() != 2) {
    return fmt::format("it needs two classes, not {}", scenario.classes.size());
  }
  for (const CustomerClass& customers : scenario.classes) {
    if (exponential_service_rate(customers)) continue;
    return fmt::format("the service of {} is not exponential", class_label(customers));
  }
  return {};
}

// An exponential service that is drawn again is as good as the rest of the old one.
const MethodDescription& brandwajn_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::brandwajn,
      .features = {several_classes, repeated_service, class_capacity, queue_dependent_speed,
                   service_per_volume, queue_dependent_arrivals},
      .metrics = stationary_metrics({Metric::busy_period_lst, Metric::mean_wait,
                                     Metric::wait_probability, Metric::volume_loss_probability}),
      .conditions = brandwajn_conditions,
      .solve = solve_by_brandwajn};
  return description;
}

}  // namespace switchq::analytic
