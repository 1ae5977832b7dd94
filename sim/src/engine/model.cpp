#include "engine/model.hpp"

#include "arrivals/rates.hpp"
#include "distributions/choice.hpp"
#include "feature_groups.hpp"
#include "internal/arrivals.hpp"
#include "sum_of.hpp"

namespace switchq::sim {
namespace {

constexpr Features simulated_features = random_model_features.with({Feature::replay});

void require_simulated_features(const Scenario& scenario) {
  const Features features = scenarios::features_of(scenario);
  if (!features.is_within(simulated_features)) {
    throw InputError("the simulator does not cover " +
                     scenarios::describe(features.without(simulated_features)));
  }
}

Source add_source(Model& model, const SharedLaw& law) {
  model.laws.push_back(law);
  model.samplers.push_back(sampler_of(law));
  return model.samplers.size() - 1;
}

/// Adds the sources that have fixed numbers.
void add_usual_sources(Model& model, const Scenario& scenario) {
  std::vector<double> rates;
  rates.reserve(scenario.classes.size());
  for (const CustomerClass& of : scenario.classes) {
    rates.push_back(scenarios::is_poisson(of) ? scenarios::poisson_rate(of, 0) : 0);
  }
  model.mean_arrival_gap = 1 / sum_of(rates);
  add_source(model, law_of(Exponential{1}));
  add_source(model, law_of(Uniform{0, 1}));
  model.laws.emplace_back();
  model.samplers.push_back(index_sampler(rates));
  for (const CustomerClass& of : scenario.classes) {
    for (const Distribution* each : {&of.service, &of.volume, &of.switchover}) {
      add_source(model, law_of(*each));
    }
  }
}

std::vector<Source> switchovers_to(std::size_t k, Model& model, const Scenario& scenario) {
  const auto& special = scenario.classes[k].switchover_from;
  if (special.empty()) return {};
  std::vector<Source> sources(model.class_count + 1, usual_switchover_of(k));
  for (std::size_t from = 0; from < model.class_count; ++from) {
    const auto time = special.find(scenario.classes[from].name);
    if (time != special.end()) sources[from] = add_source(model, law_of(time->second));
  }
  return sources;
}

void add_class(std::size_t k, Model& model, const Scenario& scenario) {
  const CustomerClass& given = scenario.classes[k];
  ClassModel of{.capacity = given.capacity.value_or(no_limit),
                .has_switchover = has_switchover(given),
                .service_per_volume = given.service_per_volume,
                .volume_limit = given.volume_limit.value_or(never),
                .volume_threshold = given.volume_threshold.value_or(never),
                .switchover_from = switchovers_to(k, model, scenario),
                .poisson_rates = scenarios::is_poisson(given) ? scenarios::poisson_rates(given)
                                                              : std::vector{0.0},
                .speeds = given.service_speed};
  if (given.batch) of.batch = add_source(model, law_of(*given.batch));
  if (given.patience) of.patience = add_source(model, law_of(*given.patience));
  if (given.pairs) of.pairs = std::make_shared<const PairedServices>(*given.pairs);
  if (const auto* replay = std::get_if<Replay>(&given.arrivals)) of.log = replay->log;

  model.has_volumes |= maximum(given.volume) > 0;
  model.has_class_limits |= given.volume_limit || given.volume_threshold;
  model.has_limits |= given.capacity || model.has_class_limits;
  model.has_patience |= given.patience.has_value();
  model.has_timetable |= given.batch.has_value();
  model.service_follows_customer |= given.service_per_volume > 0 || of.pairs || of.log;
  model.rates_vary |= rate_follows_queue(given);
  model.speeds_vary |= given.service_speed != std::vector<double>{1};
  model.classes.push_back(std::move(of));
}

std::size_t resting_class_of(const Scenario& scenario, IdleRule rule) {
  std::size_t resting = scenario.classes.size();
  switch (rule) {
    case IdleRule::reset:
      break;
    case IdleRule::switch_to:
      resting = std::ranges::find(scenario.classes, scenario.idle.switch_to, &CustomerClass::name) -
                scenario.classes.begin();
      break;
    case IdleRule::stay: {
      double highest_rate = 0;
      for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
        const double rate = can_enter(scenario, k) ? mean_arrival_rate(scenario, k) : 0;
        if (rate == 0 || rate < highest_rate) continue;
        highest_rate = rate;
        resting = k;
      }
      break;
    }
  }
  return resting;
}

}  // namespace

Model::Model(const Scenario& scenario)
    : class_count(scenario.classes.size()),
      processes(scenario),
      preemption(scenario.preemption),
      servers(scenario.servers),
      processor_sharing(scenario.discipline == Discipline::processor_sharing),
      fifo(scenario.discipline == Discipline::fifo),
      capacity(scenario.capacity.value_or(no_limit)),
      push_out(scenario.push_out),
      has_limits(scenario.capacity || scenario.volume_limit),
      has_timetable(!processes.empty()) {
  require_simulated_features(scenario);
  add_usual_sources(*this, scenario);
  for (std::size_t k = 0; k < class_count; ++k) add_class(k, *this, scenario);
  for (const RenewalProcess& process : processes.renewals) {
    classes[process.customer_class].gap = add_source(*this, process.gap);
  }

  if (fifo) preemption.service = ServiceRule::none;
  if (std::ranges::any_of(classes, &ClassModel::has_switchover)) idle = scenario.idle.rule;
  resting_class = resting_class_of(scenario, idle);
  // The class to switch to may be among those that were left out of an overloaded system.
  if (resting_class == class_count) idle = IdleRule::reset;

  if (scenario.volume_limit > 0) {
    units_per_volume = 0x1p60 / *scenario.volume_limit;
    volume_limit_in_units = volume_units(*scenario.volume_limit * (1 + volume_slack));
  } else if (scenario.volume_limit) {
    units_per_volume = std::numeric_limits<double>::max();
  }
}

}  // namespace switchq::sim
