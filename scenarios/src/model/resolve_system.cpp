#include <algorithm>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "limits.hpp"
#include "model/names.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

Place class_place(const Scenario& scenario, std::size_t index) {
  return (Place{} / "classes" / index).of_class(scenario.classes[index].name);
}

void require_count(std::int64_t count, std::int64_t least, std::int64_t most, const Place& place) {
  if (count < least) place.refuse(fmt::format("must be at least {}, not {}", least, count));
  if (count > most) place.refuse(fmt::format("is {}; the limit is {}", count, most));
}

void require_short(const std::string& name, const Place& place) {
  if (name.size() <= limits::name_bytes) return;
  place.refuse(fmt::format("is {} bytes long; the limit is {}", name.size(), limits::name_bytes));
}

void name_classes(std::vector<CustomerClass>& classes) {
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const Place place = Place{} / "classes" / i / "name";
    std::string& name = classes[i].name;
    name = std::string(trimmed(name));
    if (name.empty()) name = std::to_string(i + 1);
    require_short(name, place);
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      if (classes[earlier].name != name) continue;
      place.refuse(fmt::format("is {}, like that of class {}; each class needs a name of its own",
                               in_quotes(name), earlier + 1));
    }
  }
}

/// Leaves the map keyed by the classes' exact names.
void resolve_switchover_from(CustomerClass& customers, const Words& names, const Place& place) {
  std::map<std::string, Distribution> by_exact_name;
  for (auto& [key, distribution] : customers.switchover_from) {
    const auto index = find_class(key, names);
    if (!index) place.refuse_key(key, unknown_class(key, names));
    resolve_distribution(distribution, place / key);
    if (!by_exact_name.emplace(names[*index], std::move(distribution)).second) {
      place.refuse_key(key, fmt::format("class {} is named twice", in_quotes(names[*index])));
    }
  }
  customers.switchover_from = std::move(by_exact_name);
}

void resolve_class(CustomerClass& customers, const Words& names, const Place& place) {
  require_entries(customers.arrival_rate.size(), 1, limits::list_entries, place / "arrival_rate");
  require_each_non_negative(customers.arrival_rate, place / "arrival_rate");
  resolve_distribution(customers.service, place / "service");
  require_non_negative(customers.service_per_volume, place / "service_per_volume");
  require_entries(customers.service_speed.size(), 1, limits::list_entries, place / "service_speed");
  require_each_positive(customers.service_speed, place / "service_speed");
  resolve_distribution(customers.switchover, place / "switchover");
  resolve_switchover_from(customers, names, place / "switchover_from");
  resolve_distribution(customers.volume, place / "volume");
  if (customers.capacity)
    require_count(*customers.capacity, 0, limits::capacity, place / "capacity");
}

void refuse_switchovers(const Scenario& scenario, std::string_view setting) {
  const std::string problem = fmt::format(
      "has no defined meaning with {}; switchovers need one server and the priority discipline",
      setting);
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    const CustomerClass& customers = scenario.classes[i];
    const Place place = class_place(scenario, i);
    if (maximum(customers.switchover) > 0) (place / "switchover").refuse(problem);
    for (const auto& [name, distribution] : customers.switchover_from) {
      if (maximum(distribution) > 0) (place / "switchover_from" / name).refuse(problem);
    }
  }
}

void refuse_undefined_combinations(const Scenario& scenario) {
  if (scenario.discipline == Discipline::processor_sharing) {
    if (scenario.servers > 1) {
      (Place{} / "servers")
          .refuse("must be 1 under processor_sharing; model more capacity with service_speed");
    }
    if (scenario.preemption.service != ServiceRule::resume ||
        scenario.preemption.switchover != SwitchRule::resume) {
      (Place{} / "preemption")
          .refuse(
              "has no defined meaning with processor_sharing, which interrupts nobody; leave it "
              "out");
    }
    refuse_switchovers(scenario, "processor_sharing");
  }
  if (scenario.servers > 1)
    refuse_switchovers(scenario, fmt::format("{} servers", scenario.servers));
}

bool can_fit(const Distribution& volume, std::optional<double> limit) {
  if (!limit) return true;
  return has_atoms(volume) ? minimum(volume) <= *limit * (1 + volume_slack)
                           : minimum(volume) < *limit;
}

/// A system that stays empty for ever has no busy period, and nothing to measure.
void require_an_admission(const Scenario& scenario) {
  bool someone_arrives = false;
  bool someone_has_a_place = false;
  for (const CustomerClass& customers : scenario.classes) {
    if (customers.arrival_rate.front() == 0) continue;
    someone_arrives = true;
    if (customers.capacity == 0) continue;
    someone_has_a_place = true;
    if (can_fit(customers.volume, scenario.volume_limit)) return;
  }
  if (!someone_arrives) {
    (class_place(scenario, 0) / "arrival_rate")
        .refuse(
            "is 0 in the empty system, and no other class arrives there, so nothing ever happens");
  }
  if (!someone_has_a_place) {
    (Place{} / "classes").refuse("admit nobody: every class that arrives has capacity 0");
  }
  (Place{} / "volume_limit")
      .refuse(
          fmt::format("is {}, and no customer's volume can ever fit: every arrival would be lost",
                      scenario.volume_limit.value_or(0)));
}

}  // namespace

void resolve_system(Scenario& scenario) {
  const Place top;
  scenario.name = std::string(trimmed(scenario.name));
  require_short(scenario.name, top / "name");
  require_entries(scenario.classes.size(), 1, limits::classes, top / "classes");
  name_classes(scenario.classes);
  const Words names = class_names(scenario.classes);
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    resolve_class(scenario.classes[i], names, class_place(scenario, i));
  }
  if (scenario.volume_limit) require_positive(*scenario.volume_limit, top / "volume_limit");
  if (scenario.capacity) require_count(*scenario.capacity, 1, limits::capacity, top / "capacity");
  require_count(scenario.servers, 1, limits::servers, top / "servers");
  refuse_undefined_combinations(scenario);
  require_an_admission(scenario);
}

}  // namespace switchq::scenarios
