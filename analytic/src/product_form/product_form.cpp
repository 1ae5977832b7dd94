#include "product_form/product_form.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "common/load.hpp"
#include "common/room.hpp"
#include "distributions/properties.hpp"
#include "product_form/horizon.hpp"
#include "product_form/refinement.hpp"
#include "product_form/sums.hpp"

namespace switchq::analytic {
namespace product_form {
namespace {

constexpr double sum_work = 4e9;
/// A crowd this rare may be left out where summing it would take more than `rare_crowd_work`.
constexpr double rare_crowd = 1e-50;
constexpr double rare_crowd_work = 2e8;
/// Customers present: where a sum costs in proportion to their number, and to its square.
constexpr double linear_limit = 1e6;
constexpr double quadratic_limit = 15000;
/// For one class without a volume limit and a load near 1 or above, as the range of `Wide` demands.
constexpr double geometric_limit = 1e8;

std::vector<std::size_t> classes_that_enter(const Scenario& scenario) {
  std::vector<std::size_t> classes;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) > 0) classes.push_back(k);
  }
  return classes;
}

bool is_birth_and_death(const Scenario& scenario) {
  return scenario.classes.size() == 1 && !scenario.volume_limit;
}

Applicability refusal(std::string reason) {
  return {Method::product_form, false, std::move(reason)};
}

Applicability form_of(const Scenario& scenario) {
  if (has_switchovers(scenario)) return refusal("switchovers take time");
  const std::vector<std::size_t> classes = classes_that_enter(scenario);
  for (const std::size_t k : classes) {
    const CustomerClass& customers = scenario.classes[k];
    if (std::isinf(scenario.volume_limit ? mean(customers.service) : mean_work(customers))) {
      return refusal(fmt::format("the service of {} has no finite mean", class_label(customers)));
    }
  }
  if (scenario.discipline == Discipline::processor_sharing) {
    return {Method::product_form, true, "processor sharing"};
  }
  if (system_room(scenario) <= static_cast<double>(scenario.servers)) {
    return {Method::product_form, true, "M/G/n/(0,V): nobody waits, so nobody is interrupted"};
  }
  if (classes.size() > 1) return refusal("several classes wait under priorities");
  if (!exponential_service_rate(scenario.classes[classes[0]])) {
    return refusal("customers wait, and their service is not exponential or depends on volume");
  }
  return {Method::product_form, true, "M/M/n/(m,V)"};
}

double size_limit(const Scenario& scenario) {
  if (is_birth_and_death(scenario)) return crowd_load(scenario) <= 1 ? unbounded : geometric_limit;
  return classes_that_enter(scenario).size() > 1 ? quadratic_limit : linear_limit;
}

/// A longer service keeps its volume in the system for longer.
StationarySums weighted_by_service(const Scenario& scenario, StationarySums sums) {
  for (std::size_t k = 0; k < scenario.classes.size() && !scenario.volume_limit; ++k) {
    const CustomerClass& customers = scenario.classes[k];
    if (!service_follows_volume(customers)) continue;
    sums.classes[k].uncounted_volume =
        (mean(customers.service) * mean(customers.volume) +
         customers.service_per_volume * moment(customers.volume, 2)) /
        mean_work(customers);
  }
  return sums;
}

/// Empty if the volumes have no closed form, or if it takes too long.
std::optional<StationarySums> exact_sums(const Scenario& scenario, const SolveOptions& options,
                                         double work = sum_work) {
  if (is_birth_and_death(scenario)) {
    return weighted_by_service(scenario, sum_birth_and_death(scenario));
  }
  Budget budget(work, options);
  std::size_t horizon = first_horizon(scenario);
  try {
    return sum_far_enough(scenario, horizon, budget, [&](std::size_t customers) {
      auto space = gamma_space(scenario, customers);
      if (!space) space = discrete_space(scenario, customers);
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
std::optional<StationarySums> sums_below_limit(const Scenario& scenario,
                                               const SolveOptions& options) {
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
    of_class.refused = {};
  }
  if (reached > rare_crowd) return std::nullopt;
  sums->neglected += std::max(reached, absolute_neglect);
  return sums;
}

/// Empty if grids are needed.
std::optional<StationarySums> best_sums(const Scenario& scenario, const SolveOptions& options) {
  auto below_limit = sums_below_limit(scenario, options);
  if (!below_limit) return exact_sums(scenario, options);
  if (below_limit->neglected <= 2 * absolute_neglect) return below_limit;
  // Only the full sums give the loss itself, and not just a bound on it.
  auto full = exact_sums(scenario, options, rare_crowd_work);
  if (full && full->neglected < below_limit->neglected) return full;
  return below_limit;
}

Solution overloaded(const Scenario& scenario) {
  StationarySums sums(scenario);
  sums.idle = sums.busy_starts = 1;
  Solution solution{stationary_rows(scenario, sums, Method::product_form)};
  mark_unstable(solution.rows, scenario, 0);
  return solution;
}

Solution too_long(const SolveOptions& options) {
  if (is_interrupted(options)) return {};
  return {{}, {"so many customers and volumes fit that the sums pass the limit of work"}};
}

Applicability applicability(const Scenario& scenario) {
  Applicability form = form_of(scenario);
  if (!form.applies || is_overloaded(scenario)) return form;
  const double horizon = least_horizon(scenario);
  if (horizon <= size_limit(scenario)) return form;
  return refusal(fmt::format("the sums reach about {:.3g} customers, and the limit is {:g}",
                             horizon, size_limit(scenario)));
}

Solution best_solution(const Scenario& scenario, const SolveOptions& options) {
  if (is_overloaded(scenario)) return overloaded(scenario);
  try {
    const auto sums = best_sums(scenario, options);
    if (sums) return {stationary_rows(scenario, *sums, Method::product_form)};
    if (!scenario.volume_limit) return too_long(options);
    return solve_on_grids(scenario, options, sum_work);
  } catch (const OutOfWork&) {
    return too_long(options);
  } catch (const std::runtime_error& error) {  // from the incomplete gamma function
    return {{}, {fmt::format("the volumes cannot be evaluated: {}", error.what())}};
  }
}

}  // namespace
}  // namespace product_form

Applicability product_form_applicability(const Scenario& scenario) {
  return product_form::applicability(scenario);
}

Solution solve_by_product_form(const Scenario& scenario, const SolveOptions& options) {
  return product_form::best_solution(scenario, options);
}

}  // namespace switchq::analytic
