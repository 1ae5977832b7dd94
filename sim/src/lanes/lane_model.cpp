#include "lanes/lane_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "arrivals/rates.hpp"
#include "internal/features.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

using scenarios::Feature;

constexpr scenarios::Features lane_features = {
    Feature::several_classes,  Feature::switchovers,       Feature::repeated_switches,
    Feature::repeated_service, Feature::identical_repeats, Feature::preemptive_loss,
    Feature::no_preemption,    Feature::volume_limit,      Feature::capacity,
    Feature::class_capacity};

using Users = std::vector<std::pair<Word, const Distribution*>>;

std::vector<LaneModel::SharedSampler> shared_samplers(Users users) {
  std::vector<LaneModel::SharedSampler> samplers;
  while (!users.empty()) {
    const Distribution& distribution = *users.front().second;
    Word sharing = 0;
    std::erase_if(users, [&](const auto& user) {
      const bool shares = *user.second == distribution;
      if (shares) sharing |= user.first;
      return shares;
    });
    samplers.push_back({sharing, lane_sampler(distribution)});
  }
  return samplers;
}

void set_preemption(LaneRules& rules, const Preemption& preemption) {
  // Nothing can interrupt the highest class.
  const Word services = (Word{1} << rules.class_count) - 2;
  switch (preemption.switchover) {
    case SwitchRule::resume:
      rules.kept |= (services & rules.switched_to) << field_width;
      break;
    case SwitchRule::repeat:
      break;
  }
  switch (preemption.service) {
    case ServiceRule::resume:
      rules.kept |= services;
      break;
    case ServiceRule::repeat:
      break;
    case ServiceRule::repeat_identical:
      rules.kept |= services;
      rules.begun_anew = services;
      break;
    case ServiceRule::loss:
      rules.uninterruptible = rules.fatal = services;
      break;
    case ServiceRule::none:
      rules.uninterruptible = services;
      break;
  }
}

void set_limits(LaneRules& rules, const Scenario& scenario) {
  constexpr Word unlimited = std::numeric_limits<Word>::max();
  rules.capacity = scenario.capacity.value_or(unlimited);
  for (std::size_t k = 0; k < rules.class_count; ++k) {
    rules.class_capacity[k] = scenario.classes[k].capacity.value_or(unlimited);
    rules.has_class_capacities |= rules.class_capacity[k] != unlimited;
    rules.has_volumes |= maximum(scenario.classes[k].volume) > 0;
  }
  rules.has_limits = scenario.capacity || scenario.volume_limit || rules.has_class_capacities;
  if (!scenario.volume_limit) return;
  // Whole numbers up to twice this add up exactly in doubles.
  constexpr double units_in_limit = 0x1p52;
  const double limit = *scenario.volume_limit;
  rules.units_per_volume = std::min(units_in_limit / limit, std::numeric_limits<double>::max());
  rules.volume_limit_in_units = std::floor(limit * rules.units_per_volume * (1 + volume_slack));
}

}  // namespace

bool lanes_cover(const Scenario& scenario) {
  return scenario.classes.size() <= field_width &&
         scenarios::features_of(scenario).is_within(lane_features);
}

LaneModel::LaneModel(const Scenario& scenario) {
  rules.class_count = scenario.classes.size();
  std::vector<double> class_sets;
  std::vector<double> rates;
  Users time_users;
  Users volume_users;
  for (std::size_t k = 0; k < rules.class_count; ++k) {
    const CustomerClass& of = scenario.classes[k];
    const Word its_set = Word{1} << k;
    class_sets.push_back(std::bit_cast<double>(its_set));
    rates.push_back(mean_arrival_rate(scenario, k));
    arrival_rate += rates.back();
    time_users.emplace_back(its_set, &of.service);
    volume_users.emplace_back(its_set, &of.volume);
    if (!has_switchover(of)) continue;
    rules.switched_to |= its_set;
    time_users.emplace_back(its_set << field_width, &of.switchover);
  }
  set_preemption(rules, scenario.preemption);
  set_limits(rules, scenario);
  gaps = lane_sampler(Exponential{arrival_rate});
  classes = choice_sampler(class_sets, rates);
  times = shared_samplers(time_users);
  if (rules.has_volumes) volumes = shared_samplers(volume_users);
}

}  // namespace switchq::sim
