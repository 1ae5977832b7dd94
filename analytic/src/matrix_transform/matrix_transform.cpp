#include "matrix_transform/matrix_transform.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "matrix_transform/admission.hpp"
#include "matrix_transform/size.hpp"
#include "matrix_transform/solver.hpp"

namespace switchq::analytic {
namespace matrix {
namespace {

/// Every state tries every value, so very many would be slow even if few of them fit.
constexpr std::size_t most_volume_values = 256;
/// The blocks of the phases are dense, so the work grows with the cube of this.
constexpr double most_phases = 200;
/// Some tenths of a second, with all passes.
constexpr double quick_work = 3e6;

std::string objection_to_room(const Scenario& scenario, std::size_t k) {
  const std::string name = class_label(scenario.classes[k]);
  if (is_volume_in_state(scenario, k)) {
    const std::size_t values = atoms_of(scenario.classes[k].volume).size();
    if (values == 0) return fmt::format("the volume of {} takes infinitely many values", name);
    if (values > most_volume_values) {
      return fmt::format("the volume of {} takes {} values, and the limit is {}", name, values,
                         most_volume_values);
    }
  }
  if (class_room(scenario, k) == unbounded) return fmt::format("the room of {} is unbounded", name);
  return {};
}

Applicability matrix_conditions(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    for (const auto objection : {objection_to_room, objection_to_times}) {
      if (std::string why = objection(scenario, k); !why.empty()) {
        return {Method::matrix_transform, false, std::move(why)};
      }
    }
  }
  const auto admission = exact_admission(scenario);
  SizedSpace sized = sized_space(scenario, *admission);
  return {Method::matrix_transform, sized.space.has_value(), std::move(sized.description)};
}

Solution solve_by_matrices(const Scenario& scenario, const SolveOptions& options) {
  const auto admission = exact_admission(scenario);
  const SizedSpace sized = sized_space(scenario, *admission);
  if (!sized.space) return {{}, {sized.description}};
  return solve_in(*sized.space, options, Method::matrix_transform);
}

bool is_small_room(const Scenario& scenario) {
  const auto admission = exact_admission(scenario);
  const SizedSpace sized = sized_space(scenario, *admission);
  return sized.space && size_of(*sized.space).least_work <= quick_work;
}

}  // namespace

std::string objection_to_times(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  const std::string name = class_label(customers);
  if (!arrival_phase_count(customers)) {
    return fmt::format("the gaps between the arrivals of {} are not of phase type", name);
  }
  if (k + 1 == scenario.classes.size() && arrival_phase_count(scenario) > most_phases) {
    return fmt::format("the arrivals have {:.7g} phases together, and the limit is {}",
                       arrival_phase_count(scenario), most_phases);
  }
  if (class_room(scenario, k) == 0) return {};
  for (const auto& [what, time] :
       {std::pair{"service", &customers.service}, std::pair{"switchover", &customers.switchover}}) {
    if (std::isinf(mean(*time))) {
      return fmt::format("the {} of {}, {}, has no finite mean", what, name, to_string(*time));
    }
  }
  return {};
}

}  // namespace matrix

const MethodDescription& matrix_transform_method() {
  using enum Feature;
  static const MethodDescription description{
      .method = Method::matrix_transform,
      .features = {several_classes, switchovers, repeated_switches, repeated_service,
                   identical_repeats, preemptive_loss, no_preemption, volume_limit, capacity,
                   class_capacity, class_volume_limit, volume_threshold, idle_stay,
                   queue_dependent_speed, service_per_volume, queue_dependent_arrivals,
                   renewal_arrivals, markovian_arrivals, marked_arrivals},
      .metrics = stationary_metrics({Metric::busy_period_lst, Metric::busy_period_variance,
                                     Metric::mean_wait, Metric::wait_probability,
                                     Metric::volume_loss_probability, Metric::volume_cdf,
                                     Metric::number_volume_cdf}),
      .conditions = matrix::matrix_conditions,
      .solve = matrix::solve_by_matrices,
      .is_quick = matrix::is_small_room};
  return description;
}

}  // namespace switchq::analytic
