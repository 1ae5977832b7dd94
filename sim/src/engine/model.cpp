#include "engine/model.hpp"

#include <numeric>

#include "system_traits.hpp"

namespace switchq::sim {
namespace {

Source add_source(Model& model, const Distribution& distribution) {
  model.samplers.push_back(make_sampler(distribution));
  model.distributions.push_back(distribution);
  return model.samplers.size() - 1;
}

ClassModel class_model(Model& model, const Scenario& scenario, const CustomerClass& given) {
  ClassModel result{.capacity = given.capacity.value_or(no_limit),
                    .service_per_volume = given.service_per_volume,

                    .has_switchover = has_switchover(given),
                    .arrival_rates = given.arrival_rate,
                    .speeds = given.service_speed};
  if (given.switchover_from.empty()) return result;
  result.switchover_from.assign(scenario.classes.size() + 1,
                                usual_switchover_of(model.classes.size()));
  for (std::size_t from = 0; from < scenario.classes.size(); ++from) {
    const auto special = given.switchover_from.find(scenario.classes[from].name);
    if (special != given.switchover_from.end()) {
      result.switchover_from[from] = add_source(model, special->second);
    }
  }
  return result;
}

Scope narrowest_scope(const Model& model) {
  if (model.servers > 1 || model.processor_sharing || model.rates_vary || model.speeds_vary ||
      model.switchovers_vary || model.service_follows_volume) {
    return Scope::general;
  }
  const bool is_textbook = model.preemption.service == ServiceRule::resume && !model.has_volumes &&
                           !model.has_limits &&
                           std::ranges::none_of(model.classes, &ClassModel::has_switchover);
  return is_textbook ? Scope::textbook : Scope::fixed_rates;
}

}  // namespace

Model::Model(const Scenario& scenario)
    : class_count(scenario.classes.size()),
      preemption(scenario.preemption),
      servers(scenario.servers),
      processor_sharing(scenario.discipline == Discipline::processor_sharing),
      capacity(scenario.capacity.value_or(no_limit)),
      has_limits(scenario.capacity || scenario.volume_limit) {
  std::vector<double> rates;
  for (const CustomerClass& given : scenario.classes) rates.push_back(given.arrival_rate.front());
  mean_arrival_gap = 1 / std::accumulate(rates.begin(), rates.end(), 0.0);
  samplers = {make_sampler(Exponential{1}), make_sampler(Uniform{0, 1}), make_index_sampler(rates)};
  distributions = {Exponential{1}, Uniform{0, 1}, {}};

  for (const CustomerClass& given : scenario.classes) {
    for (const auto* each : {&given.service, &given.volume, &given.switchover})
      add_source(*this, *each);
  }

  for (const CustomerClass& given : scenario.classes) {
    classes.push_back(class_model(*this, scenario, given));
    has_volumes |= maximum(given.volume) > 0;
    service_follows_volume |= given.service_per_volume > 0;
    has_limits |= given.capacity.has_value();
    rates_vary |= given.arrival_rate.size() > 1;
    speeds_vary |= given.service_speed != std::vector<double>{1};
    switchovers_vary |= !given.switchover_from.empty();
  }

  scope = narrowest_scope(*this);

  if (scenario.volume_limit > 0) {
    units_per_volume = 0x1p60 / *scenario.volume_limit;
    volume_limit_in_units = volume_units(*scenario.volume_limit * (1 + volume_slack));
  } else if (scenario.volume_limit) {
    units_per_volume = std::numeric_limits<double>::max();
  }
}

}  // namespace switchq::sim
