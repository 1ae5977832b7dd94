#include "rare/split_system.hpp"

#include <algorithm>
#include <utility>

#include "arrivals/rates.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

std::vector<std::size_t> classes_of(const std::vector<ClassLoss>& losses) {
  std::vector<std::size_t> classes;
  for (const ClassLoss& loss : losses) {
    if (classes.empty() || classes.back() != loss.customer_class) {
      classes.push_back(loss.customer_class);
    }
  }
  return classes;
}

}  // namespace

Metric metric_of(LossKind kind) {
  switch (kind) {
    case LossKind::refusal:
      return Metric::blocking_probability;
    case LossKind::push_out:
      return Metric::push_out_probability;
    case LossKind::volume:
      break;
  }
  return Metric::volume_loss_probability;
}

bool can_suffer(const Scenario& scenario, const ClassLoss& loss) {
  const std::size_t k = loss.customer_class;
  if (mean_arrival_rate(scenario, k) == 0) return false;
  switch (loss.kind) {
    case LossKind::refusal:
      return can_be_refused(scenario, k);
    case LossKind::push_out:
      return can_be_pushed_out(scenario, k) && can_enter(scenario, k);
    case LossKind::volume:
      break;
  }
  return maximum(scenario.classes[k].volume) > 0 &&
         (can_be_refused(scenario, k) || can_be_pushed_out(scenario, k) ||
          can_be_lost_by_interruption(scenario, k) || can_abandon(scenario, k));
}

SplitSlots::Flows::Flows(Slots& slots)
    : first_lost(slots.take(loss_kinds.size())),
      offered_customers(slots.take()),
      offered_volume(slots.take()) {}

SplitSlots::SplitSlots(std::size_t class_count, std::size_t function_count)
    : functions(function_count) {
  while (classes.size() < class_count) classes.emplace_back(slots);
  arrived = slots.take(class_count);
  first_of_pilot = climbs = slots.take();
  climbs_led = slots.take(functions);
  first_lag = slots.take(class_count * loss_kinds.size() * functions);
}

SplitSystem::SplitSystem(const Scenario& system, const Scheme& run_scheme,
                         std::vector<ClassLoss> wanted_losses)
    : scenario(system),
      model(scenario),
      scheme(run_scheme),
      wanted(std::move(wanted_losses)),
      importance(choose_importance(scenario, classes_of(wanted))),
      rules(importance.functions, model.class_count),
      slots(model.class_count, rules.size()) {
  // The tilt is for an overflow to which all classes add.
  if (std::holds_alternative<Regenerative>(scheme) &&
      importance.relevant_classes == model.class_count) {
    tilt = Tilt::of(scenario, model);
  }
}

bool SplitSystem::wants(const ClassLoss& loss) const {
  return std::ranges::find(wanted, loss) != wanted.end();
}

}  // namespace switchq::sim
