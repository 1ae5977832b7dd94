#include "experiment/certain_rows.hpp"

#include <algorithm>
#include <optional>

#include "distributions/law.hpp"
#include "estimate/estimators.hpp"
#include "measure/request.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

struct Certainty {
  double value = 0;
  const char* reason = "";
};

using Property = bool (*)(const Scenario&, std::size_t);

/// Of the quantity's class or, for the system, of any.
bool holds_for(const Scenario& scenario, const Quantity& quantity, Property holds) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (quantity.customer_class.value_or(k) == k && holds(scenario, k)) return true;
  }
  return false;
}

bool has_volume(const Scenario& scenario, std::size_t k) {
  return maximum(scenario.classes[k].volume) > 0;
}

bool can_be_lost(const Scenario& scenario, std::size_t k) {
  return can_be_refused(scenario, k) || can_be_lost_by_interruption(scenario, k) ||
         can_be_pushed_out(scenario, k) || can_abandon(scenario, k);
}

bool can_lose_volume(const Scenario& scenario, std::size_t k) {
  return has_volume(scenario, k) && can_be_lost(scenario, k);
}

/// False if there is a server for everybody who can be present and has a right to one.
bool can_wait(const Scenario& scenario, std::size_t k) {
  if (scenario.discipline == Discipline::processor_sharing ||
      scenario.servers == unlimited_servers) {
    return false;
  }
  if (std::ranges::any_of(scenario.classes, has_switchover)) return true;
  const auto servers = static_cast<double>(scenario.servers);
  double rivals = 0;
  for (std::size_t each = 0; each < (is_preemptive(scenario) ? k + 1 : scenario.classes.size());
       ++each) {
    rivals += static_cast<double>(scenario.classes[each].capacity.value_or(unlimited_servers));
  }
  return rivals > servers && scenario.capacity.value_or(unlimited_servers) > scenario.servers;
}

/// A server that is reset never faces a class without serving it.
bool always_waits(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const auto takes_time = [](const Distribution& time) { return law_of(time)->survival(0) == 1; };
  return scenario.idle.rule == IdleRule::reset && takes_time(of.switchover) &&
         of.switchover_from.empty() && !of.batch && takes_time(of.service) &&
         std::holds_alternative<std::monostate>(of.arrivals) && can_enter(scenario, k);
}

std::optional<Certainty> certain_loss(const Scenario& scenario, const Quantity& quantity) {
  struct Way {
    Metric metric;
    Property is_possible;
    const char* reason;
  };
  static constexpr Way ways[] = {
      {Metric::blocking_probability, can_be_refused, "no limit applies"},
      {Metric::preemption_loss_probability, can_be_lost_by_interruption,
       "no interruption can cause a loss"},
      {Metric::push_out_probability, can_be_pushed_out, "nobody can be pushed out"},
      {Metric::abandonment_probability, can_abandon, "nobody is impatient"},
      {Metric::loss_probability, can_be_lost, "nothing can be lost"}};
  for (const Way& way : ways) {
    if (way.metric == quantity.metric && !holds_for(scenario, quantity, way.is_possible)) {
      return Certainty{0, way.reason};
    }
  }
  return std::nullopt;
}

std::optional<Certainty> certain_wait(const Scenario& scenario, const Quantity& quantity) {
  const Statistic statistic = recipe_of(quantity.metric).statistic;
  if (!holds_for(scenario, quantity, can_wait)) {
    return Certainty{statistic == Statistic::cdf ? 1.0 : 0.0, "every service begins at once"};
  }
  const auto& patience = scenario.classes[quantity.customer_class.value_or(0)].patience;
  if (statistic != Statistic::share && patience && maximum(*patience) == 0) {
    return Certainty{statistic == Statistic::cdf ? 1.0 : 0.0,
                     "a customer who would wait leaves at once"};
  }
  if (statistic == Statistic::share && holds_for(scenario, quantity, always_waits)) {
    return Certainty{1, "every service waits for a switch or another service"};
  }
  return std::nullopt;
}

std::optional<Certainty> certain_volume(const Scenario& scenario, const Quantity& quantity) {
  if (quantity.metric == Metric::number_volume_cdf) return std::nullopt;
  const bool is_cdf = quantity.metric == Metric::volume_cdf;
  if (!holds_for(scenario, quantity, has_volume)) {
    return Certainty{is_cdf ? 1.0 : 0.0, "no customer has a volume"};
  }
  if (is_cdf && scenario.volume_limit && std::get<double>(quantity.at) >= *scenario.volume_limit) {
    return Certainty{1, "the volume never exceeds its limit"};
  }
  return std::nullopt;
}

std::optional<Certainty> certain_value(const Scenario& scenario, const Quantity& quantity) {
  const auto zero_unless = [](bool possible, const char* reason) {
    return possible ? std::nullopt : std::optional(Certainty{0, reason});
  };
  const Recipe recipe = recipe_of(quantity.metric);
  switch (recipe.observed) {
    case Observed::losses:
      return certain_loss(scenario, quantity);
    case Observed::lost_volume:
      // Without any volume there is no share of it.
      return zero_unless(!holds_for(scenario, quantity, has_volume) ||
                             holds_for(scenario, quantity, can_lose_volume),
                         "no volume can be lost");
    case Observed::wait:
      return certain_wait(scenario, quantity);
    case Observed::held_volume:
      return certain_volume(scenario, quantity);
    case Observed::switching:
      return zero_unless(has_switchover(scenario.classes[quantity.customer_class.value_or(0)]),
                         "switches to this class take no time");
    case Observed::number:
    case Observed::completions:
      return zero_unless(
          recipe.statistic != Statistic::mean || holds_for(scenario, quantity, can_enter),
          "no customer of this class can enter");
    case Observed::busy_period:
    case Observed::service_cycle:
    case Observed::switch_cycle:
    case Observed::class_period:
    case Observed::class_period_with_switch:
    case Observed::sojourn:
    case Observed::joint_number:
    case Observed::idling:
    case Observed::serving:
    case Observed::transient_state:
    case Observed::nothing:
      break;
  }
  return std::nullopt;
}

}  // namespace

void replace_by_certain_values(const Scenario& scenario, std::vector<Estimate>& rows) {
  for (Estimate& row : rows) {
    if (const auto known = certain_value(scenario, row.quantity)) {
      row = certain(row.quantity, known->value, known->reason);
    }
  }
}

}  // namespace switchq::sim
