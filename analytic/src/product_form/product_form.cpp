#include "product_form/product_form.hpp"

#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "common/load.hpp"
#include "common/room.hpp"
#include "internal/metrics.hpp"
#include "product_form/horizon.hpp"
#include "product_form/summed.hpp"
#include "product_form/volume_law.hpp"
#include "product_form/waits.hpp"

namespace switchq::analytic {
namespace product_form {
namespace {

/// Customers present, where a sum costs in proportion to the square of their number.
constexpr double quadratic_limit = 15000;
/// For one class without a volume limit and a load near 1 or above, as the range of `Wide` demands.
constexpr double geometric_limit = 1e8;

Applicability refusal(std::string reason) {
  return {Method::product_form, false, std::move(reason)};
}

Applicability form_of(const Scenario& scenario) {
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
  if (has_servers_for_all(scenario)) {
    return {Method::product_form, true, "M/G/n/(0,V): nobody waits, so nobody is interrupted"};
  }
  if (classes.size() > 1) return refusal("several classes wait in a queue");
  if (!exponential_service_rate(scenario.classes[classes[0]])) {
    return refusal("customers wait, and their service is not exponential or depends on volume");
  }
  return {Method::product_form, true, "M/M/n/(m,V)"};
}

double size_limit(const Scenario& scenario) {
  if (is_birth_and_death(scenario)) return crowd_load(scenario) <= 1 ? unbounded : geometric_limit;
  return classes_that_enter(scenario).size() > 1 ? quadratic_limit : linear_limit;
}

bool wants_volume_law(const Scenario& scenario, const SolveOptions& options) {
  return is_wanted(scenario, options, Metric::volume_cdf) ||
         is_wanted(scenario, options, Metric::number_volume_cdf);
}

Solution overloaded(const Scenario& scenario, const SolveOptions& options) {
  Sums sums(scenario, options);
  sums.idle = sums.busy_starts = sums.classes[0].admitted = 1;
  sums.admitted_by_number = {1};
  Solution solution{rows_of(scenario, sums, options)};
  if (wants_volume_law(scenario, options)) {
    for (const double x : scenarios::volume_points(scenario)) {
      solution.rows.push_back({{Metric::volume_cdf, {}, x}, {}, 0, Method::product_form});
    }
  }
  mark_unstable(solution.rows, scenario, 0);
  return solution;
}

Applicability conditions(const Scenario& scenario) {
  Applicability form = form_of(scenario);
  if (!form.applies || is_overloaded(scenario)) return form;
  const double horizon = least_horizon(scenario);
  if (horizon <= size_limit(scenario)) return form;
  return refusal(fmt::format("the sums reach about {:.3g} customers, and the limit is {:g}",
                             horizon, size_limit(scenario)));
}

Solution solution_of(const Scenario& scenario, const SolveOptions& options) {
  if (is_overloaded(scenario)) return overloaded(scenario, options);
  SolveOptions request = options;
  // The sums give this metric only at their own limit, which `add_volume_law` makes use of.
  request.metrics = scenarios::WantedRows(scenario, options.metrics).metrics();
  std::ranges::replace(request.metrics, Metric::number_volume_cdf, Metric::volume_cdf);
  Summed whole = summed(scenario, request);
  if (!whole.solution.rows.empty() && wants_volume_law(scenario, options)) {
    add_volume_law(whole, scenario, options);
  }
  return std::move(whole.solution);
}

}  // namespace
}  // namespace product_form

const MethodDescription& product_form_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::product_form,
      .features = {several_classes, repeated_service, identical_repeats, preemptive_loss,
                   no_preemption, several_servers, Feature::unlimited_servers, processor_sharing,
                   fifo, volume_limit, capacity, class_capacity, queue_dependent_speed,
                   service_per_volume, pairs, queue_dependent_arrivals},
      .metrics = stationary_metrics(
          {Metric::mean_wait, Metric::wait_probability, Metric::wait_cdf, Metric::wait_quantile,
           Metric::sojourn_cdf, Metric::sojourn_quantile, Metric::sojourn_variance,
           Metric::volume_loss_probability, Metric::volume_cdf, Metric::number_volume_cdf}),
      .conditions = product_form::conditions,
      .solve = product_form::solution_of};
  return description;
}

}  // namespace switchq::analytic
