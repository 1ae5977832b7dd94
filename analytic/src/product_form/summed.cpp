#include "product_form/summed.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>

#include "common/load.hpp"
#include "common/room.hpp"
#include "distributions/properties.hpp"
#include "product_form/horizon.hpp"
#include "product_form/refinement.hpp"
#include "product_form/sums.hpp"
#include "product_form/waits.hpp"

namespace switchq::analytic::product_form {
namespace {

/// In the units of `Budget`: some seconds.
constexpr double sum_work = 4e9;
/// A crowd this rare may be left out where summing it would take more than `rare_crowd_work`.
constexpr double rare_crowd = 1e-50;
constexpr double rare_crowd_work = 2e8;

/// E[volume × work] of a customer.
double volume_times_work(const CustomerClass& customers) {
  double product = mean(customers.service) * mean(customers.volume);
  if (customers.pairs) {
    product = 0;
    for (const Atom& atom : service_by_volume(*customers.pairs)) {
      product += atom.value * atom.probability;
    }
  }
  if (!service_follows_volume(customers)) return product;
  return product + customers.service_per_volume * moment(customers.volume, 2);
}

/// A longer service keeps its volume in the system for longer.
Sums weighted_by_service(const Scenario& scenario, Sums sums) {
  for (std::size_t k = 0; k < scenario.classes.size() && !scenario.volume_limit; ++k) {
    const CustomerClass& customers = scenario.classes[k];
    if ((!service_follows_volume(customers) && !customers.pairs) || mean_work(customers) == 0)
      continue;
    sums.classes[k].uncounted_volume = volume_times_work(customers) / mean_work(customers);
  }
  return sums;
}

/// Empty if the volumes have no closed form, or if it takes too long.
std::optional<Sums> exact_sums(const Scenario& scenario, const SolveOptions& options,
                               double work = sum_work) {
  if (is_birth_and_death(scenario)) {
    return weighted_by_service(scenario, sum_birth_and_death(scenario, options));
  }
  const Losses losses = losses_for(scenario, options);
  Budget budget(work, options);
  std::size_t horizon = first_horizon(scenario);
  try {
    return sum_far_enough(scenario, horizon, budget, [&](std::size_t customers) {
      auto space = gamma_space(scenario, customers, losses);
      if (!space) space = discrete_space(scenario, customers, losses);
      if (!space) throw OutOfWork();
      if (space->has_mixtures) budget.lower_limit(sum_work / 8);
      return weighted_by_service(scenario,
                                 sum_states(scenario, *space, customers, options, budget));
    });
  } catch (const OutOfWork&) {
    return std::nullopt;
  }
}

/// A volume limit that only a negligible crowd can reach needs no convolution. Empty unless that is
/// so, and there is no other limit.
std::optional<Sums> sums_below_limit(const Scenario& scenario, const SolveOptions& options) {
  double largest = 0;
  for (const CustomerClass& customers : scenario.classes) {
    if (customers.capacity) return std::nullopt;
    largest = std::max(largest, maximum(customers.volume));
  }
  const double sure_to_fit = std::min(std::floor(volume_room(scenario) / largest), linear_limit);
  if (!scenario.volume_limit || scenario.capacity ||
      sure_to_fit < 4 * least_horizon(scenario) + 1) {
    return std::nullopt;
  }
  Scenario counted = scenario;
  counted.volume_limit.reset();
  counted.capacity = static_cast<std::int64_t>(sure_to_fit);
  auto sums = exact_sums(counted, options);
  if (!sums) return std::nullopt;
  double reached = 0;
  for (ClassSums& of_class : sums->classes) {
    if (of_class.refused.is_zero()) continue;
    reached += ratio(of_class.refused, of_class.admitted) * sure_to_fit * sure_to_fit;
    of_class.refused = of_class.lost_volume = {};
  }
  if (reached > rare_crowd) return std::nullopt;
  sums->neglected += std::max(reached, absolute_neglect);
  return sums;
}

/// Empty if grids are needed.
std::optional<Sums> best_sums(const Scenario& scenario, const SolveOptions& options) {
  auto below_limit = sums_below_limit(scenario, options);
  if (!below_limit) return exact_sums(scenario, options);
  if (below_limit->neglected <= 2 * absolute_neglect) return below_limit;
  // Only the full sums give the loss itself, and not just a bound on it.
  auto full = exact_sums(scenario, options, rare_crowd_work);
  if (full && full->neglected < below_limit->neglected) return full;
  return below_limit;
}

Summed too_long(const SolveOptions& options) {
  if (is_interrupted(options)) return {};
  return {{{}, {"so many customers and volumes fit that the sums pass the limit of work"}}};
}

/// On grids only the rows are extrapolated, so the total weight comes from the idle probability.
Summed with_total(Solution solution) {
  const Computed idle =
      *std::ranges::find(solution.rows, Quantity{Metric::idle_probability}, &Computed::quantity);
  const double least = idle.value.value_or(0) - idle.error_estimate;
  if (least <= 0) return {std::move(solution)};
  return {std::move(solution), 1 / idle.value.value_or(1), idle.error_estimate / least};
}

}  // namespace

bool is_birth_and_death(const Scenario& scenario) {
  return scenario.classes.size() == 1 && !scenario.volume_limit &&
         scenario.servers != unlimited_servers;
}

Summed summed(const Scenario& scenario, const SolveOptions& options) {
  try {
    if (const auto sums = best_sums(scenario, options)) {
      return {{rows_of(scenario, *sums, options)},
              sums->total(),
              sums->relative_error + sums->neglected};
    }
    if (!scenario.volume_limit) return too_long(options);
    return with_total(solve_on_grids(scenario, options, sum_work));
  } catch (const OutOfWork&) {
    return too_long(options);
  } catch (const std::runtime_error& error) {  // from the incomplete gamma function
    return {{{}, {fmt::format("the volumes cannot be evaluated: {}", error.what())}}};
  }
}

}  // namespace switchq::analytic::product_form
