// A state's weight does not depend on the limit. So the states that hold at most x are those of the
// same system with the limit x, and P(volume ≤ x) is the ratio of the two systems' total weights.
#include "product_form/volume_law.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "internal/metrics.hpp"
#include "product_form/horizon.hpp"

namespace switchq::analytic::product_form {
namespace {

Scenario with_limit(Scenario scenario, double limit) {
  scenario.volume_limit = limit;
  scenario.measure.volumes = {limit};
  scenario.measure.pgf_points.reset();
  scenario.measure.joint_numbers.reset();
  for (CustomerClass& customers : scenario.classes) {
    if (limit > 0 || customers.pairs) continue;
    // Only volumes of 0 fit, so the others need no grid.
    const double zeros = share_of_zeros(customers.volume);
    customers.volume = zeros == 0   ? Distribution(Deterministic{1})
                       : zeros == 1 ? Distribution(Deterministic{0})
                                    : Discrete{{0, 1}, {zeros, 1 - zeros}};
  }
  return scenario;
}

Summed summed_within(const Scenario& scenario, double limit, const SolveOptions& options) {
  if (system_room(scenario) > 0) {
    const Scenario system = without_unreachable_limits(scenario);
    const bool is_small = is_birth_and_death(system) || least_horizon(system) <= linear_limit;
    return is_small ? summed(system, options) : Summed{};
  }
  Summed empty{{}, 1, 0};
  for (int n = 0; n <= scenario.measure.numbers_up_to; ++n) {
    empty.solution.rows.push_back(
        {{Metric::number_volume_cdf, {}, std::vector{double(n), limit}}, n == 0 ? 1 : 0});
  }
  return empty;
}

}  // namespace

void add_volume_law(Summed& whole, const Scenario& scenario, const SolveOptions& options) {
  const bool by_number = is_wanted(scenario, options, Metric::number_volume_cdf);
  SolveOptions request = options;
  request.metrics = {Metric::volume_cdf};
  if (by_number) request.metrics.push_back(Metric::number_volume_cdf);
  std::vector<Computed>& rows = whole.solution.rows;
  for (const double x : scenarios::volume_points(scenario)) {
    const double limit = std::min(x, scenario.volume_limit.value_or(unbounded));
    const Summed part = summed_within(with_limit(scenario, limit), limit, request);
    if (is_interrupted(options)) return;

    Computed cdf{{Metric::volume_cdf, {}, x}, 1, 0, Method::product_form};
    if (part.total.is_zero() || whole.total.is_zero()) {
      cdf.value.reset();
      cdf.note = "too many customers and volumes fit below this volume for the sums";
    } else if (limit != scenario.volume_limit) {
      cdf.value = std::min(ratio(part.total, whole.total), 1.0);
      cdf.error_estimate = cdf.value.value_or(0) * (part.total_error + whole.total_error) +
                           std::numeric_limits<double>::min();
    }
    rows.push_back(cdf);
    for (const Computed& given : part.solution.rows) {
      if (given.quantity.metric != Metric::number_volume_cdf) continue;
      Computed& row = rows.emplace_back(cdf);
      row.quantity = given.quantity;
      std::get<std::vector<double>>(row.quantity.at).back() = x;
      if (!cdf.value) continue;
      const double share = given.value.value_or(0);
      row.value = share * *cdf.value;
      row.error_estimate =
          share * cdf.error_estimate + given.error_estimate * (*cdf.value + cdf.error_estimate);
    }
  }
}

}  // namespace switchq::analytic::product_form
