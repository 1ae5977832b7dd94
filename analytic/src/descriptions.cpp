#include "descriptions.hpp"

#include "brandwajn/brandwajn.hpp"
#include "common/stationary.hpp"
#include "internal/metrics.hpp"
#include "product_form/product_form.hpp"
#include "tikhonenko_priority/tikhonenko_priority.hpp"
#include "transform/transform.hpp"

namespace switchq::analytic {

const MethodDescription& transform_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::transform,
      .features = {several_classes, switchovers, repeated_switches, repeated_service,
                   identical_repeats, preemptive_loss, no_preemption, service_per_volume},
      .metrics = {scenarios::all_metrics().begin(),
                  scenarios::all_metrics().begin() + static_cast<int>(Metric::mean_wait)},
      .conditions = transform_applicability,
      .solve = solve_by_transform};
  return description;
}

const MethodDescription& product_form_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::product_form,
      .features = {several_classes, repeated_service, identical_repeats, preemptive_loss,
                   no_preemption, several_servers, processor_sharing, volume_limit, capacity,
                   class_capacity, queue_dependent_speed, service_per_volume,
                   queue_dependent_arrivals},
      .metrics = stationary_metrics(),
      .conditions = product_form_applicability,
      .solve = solve_by_product_form};
  return description;
}

const MethodDescription& brandwajn_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::brandwajn,
      .features = {several_classes, repeated_service, class_capacity, queue_dependent_speed,
                   service_per_volume, queue_dependent_arrivals},
      .metrics = stationary_metrics({Metric::busy_period_lst}),
      .conditions = brandwajn_applicability,
      .solve = solve_by_brandwajn};
  return description;
}

const MethodDescription& tikhonenko_priority_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::tikhonenko_priority,
      .features = {several_classes, repeated_service, volume_limit, service_per_volume},
      .metrics = {Metric::idle_probability, Metric::serving_probability, Metric::mean_number,
                  Metric::blocking_probability, Metric::loss_probability, Metric::number_pmf,
                  Metric::joint_pmf},
      .conditions = tikhonenko_priority_applicability,
      .solve = solve_by_tikhonenko_priority,
      .is_exact = false};
  return description;
}

}  // namespace switchq::analytic
