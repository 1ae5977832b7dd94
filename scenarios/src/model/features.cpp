#include "internal/features.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

namespace switchq::scenarios {
namespace {

bool varies(const std::vector<double>& list) {
  return std::ranges::any_of(list, [&](double entry) { return entry != list.front(); });
}

Features features_in(std::monostate /*poisson_or_marked*/) { return {}; }
Features features_in(const Renewal& /*process*/) { return {Feature::renewal_arrivals}; }
Features features_in(const Mmpp& /*process*/) { return {Feature::markovian_arrivals}; }
Features features_in(const MarkovianArrivals& /*process*/) { return {Feature::markovian_arrivals}; }
Features features_in(const Replay& /*process*/) { return {Feature::replay}; }

Features features_in(SwitchRule rule) {
  switch (rule) {
    case SwitchRule::resume:
      break;
    case SwitchRule::repeat:
      return {Feature::repeated_switches};
  }
  return {};
}

Features features_in(ServiceRule rule) {
  switch (rule) {
    case ServiceRule::resume:
      break;
    case ServiceRule::repeat:
      return {Feature::repeated_service};
    case ServiceRule::repeat_identical:
      return {Feature::identical_repeats};
    case ServiceRule::loss:
      return {Feature::preemptive_loss};
    case ServiceRule::none:
      return {Feature::no_preemption};
  }
  return {};
}

Features features_in(Discipline discipline) {
  switch (discipline) {
    case Discipline::priority:
      break;
    case Discipline::processor_sharing:
      return {Feature::processor_sharing};
    case Discipline::fifo:
      return {Feature::fifo};
  }
  return {};
}

Features features_in(IdleRule rule) {
  switch (rule) {
    case IdleRule::reset:
      break;
    case IdleRule::stay:
      return {Feature::idle_stay};
    case IdleRule::switch_to:
      return {Feature::idle_switch_to};
  }
  return {};
}

Features features_in(const CustomerClass& customers) {
  // Every member is named, so that a new one fails to compile until it has its feature.
  const auto& [name, arrival_rate, service, service_per_volume, service_speed, switchover,
               switchover_from, volume, capacity, arrivals, batch, pairs, volume_limit,
               volume_threshold, patience] = customers;
  Features found = std::visit([](const auto& process) { return features_in(process); }, arrivals);
  if (varies(arrival_rate)) found.add(Feature::queue_dependent_arrivals);
  if (varies(service_speed)) found.add(Feature::queue_dependent_speed);
  if (service_per_volume > 0) found.add(Feature::service_per_volume);
  if (maximum(switchover) > 0) found.add(Feature::switchovers);
  for (const auto& [from, time] : switchover_from) {
    if (maximum(time) > 0) found.add(Feature::switchovers);
    if (time != switchover) found.add(Feature::switchover_from);
  }
  if (capacity) found.add(Feature::class_capacity);
  if (batch) found.add(Feature::batches);
  if (pairs) found.add(Feature::pairs);
  if (volume_limit) found.add(Feature::class_volume_limit);
  if (volume_threshold) found.add(Feature::volume_threshold);
  if (patience) found.add(Feature::patience);
  return found;
}

}  // namespace

Features features_of(const Scenario& scenario) {
  // Every member is named, so that a new one fails to compile until it has its feature.
  const auto& [name, classes, preemption, volume_limit, capacity, servers, discipline, measure, run,
               expected, study, push_out, idle, marked_arrivals, units, fitted_to] = scenario;
  Features found = features_in(discipline);
  for (const CustomerClass& customers : classes) found = found.with(features_in(customers));
  // Rules that can never come into play are no features.
  const bool switches = found.has(Feature::switchovers);
  if (classes.size() > 1) found.add(Feature::several_classes);
  if (classes.size() > 1 && discipline == Discipline::priority) {
    found = found.with(features_in(preemption.service));
    if (switches) found = found.with(features_in(preemption.switchover));
  }
  if (switches) found = found.with(features_in(idle.rule));
  if (push_out && classes.size() > 1 && (volume_limit || capacity)) found.add(Feature::push_out);
  if (volume_limit) found.add(Feature::volume_limit);
  if (capacity) found.add(Feature::capacity);
  if (servers > 1) found.add(Feature::several_servers);
  if (servers == unlimited_servers) found.add(Feature::unlimited_servers);
  if (marked_arrivals) found.add(Feature::marked_arrivals);
  return found;
}

std::vector<Feature> Features::list() const {
  std::vector<Feature> features;
  for (std::uint64_t left = bits_; left != 0; left &= left - 1) {
    features.push_back(static_cast<Feature>(std::countr_zero(left)));
  }
  return features;
}

FeatureName name_of(Feature feature) {
  switch (feature) {
    case Feature::several_classes:
      return {"several classes", "classes"};
    case Feature::switchovers:
      return {"switchover times", "switchover"};
    case Feature::switchover_from:
      return {"switchovers that depend on the last class", "switchover_from"};
    case Feature::repeated_switches:
      return {"repeated switches", "preemption.switchover"};
    case Feature::repeated_service:
      return {"repeated service", "preemption.service"};
    case Feature::identical_repeats:
      return {"service repeated with the same time", "preemption.service"};
    case Feature::preemptive_loss:
      return {"loss by interruption", "preemption.service"};
    case Feature::no_preemption:
      return {"service that is never interrupted", "preemption.service"};
    case Feature::several_servers:
      return {"several servers", "servers"};
    case Feature::unlimited_servers:
      return {"unlimited servers", "servers"};
    case Feature::processor_sharing:
      return {"processor sharing", "discipline"};
    case Feature::fifo:
      return {"one line for all classes", "discipline"};
    case Feature::volume_limit:
      return {"a limit on volume", "volume_limit"};
    case Feature::capacity:
      return {"a limit on the number of customers", "capacity"};
    case Feature::class_capacity:
      return {"a limit on a class's number", "capacity"};
    case Feature::class_volume_limit:
      return {"a limit on a class's volume", "volume_limit"};
    case Feature::volume_threshold:
      return {"a volume threshold", "volume_threshold"};
    case Feature::push_out:
      return {"push-out", "push_out"};
    case Feature::patience:
      return {"impatient customers", "patience"};
    case Feature::idle_stay:
      return {"a server that keeps facing its last class", "idle"};
    case Feature::idle_switch_to:
      return {"a server that switches while idle", "idle"};
    case Feature::queue_dependent_speed:
      return {"a speed that follows the queue length", "service_speed"};
    case Feature::service_per_volume:
      return {"service that grows with volume", "service_per_volume"};
    case Feature::pairs:
      return {"paired service times and volumes", "pairs"};
    case Feature::queue_dependent_arrivals:
      return {"an arrival rate that follows the queue length", "arrival_rate"};
    case Feature::renewal_arrivals:
      return {"renewal arrivals", "arrivals"};
    case Feature::markovian_arrivals:
      return {"Markovian arrivals", "arrivals"};
    case Feature::marked_arrivals:
      return {"classes that share one arrival process", "marked_arrivals"};
    case Feature::replay:
      return {"the replay of a log", "arrivals"};
    case Feature::batches:
      return {"batch arrivals", "batch"};
  }
  return {};
}

std::string describe(Features features) {
  const std::vector<Feature> all = features.list();
  std::string text;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [phrase, key] = name_of(all[i]);
    const char* joint = i == 0 ? "" : i + 1 == all.size() ? " and " : ", ";
    text += fmt::format("{}{} (\"{}\")", joint, phrase, key);
  }
  return text;
}

}  // namespace switchq::scenarios
