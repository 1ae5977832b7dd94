// Combinations of keys that have no meaning, and systems in which nothing would ever happen.
#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "internal/arrivals.hpp"
#include "internal/facts.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

[[noreturn]] void refuse_with(const Place& place, std::string_view setting, std::string_view why) {
  place.refuse(fmt::format("has no defined meaning with {}{}", setting, why));
}

void refuse_switching(const Scenario& scenario, std::string_view setting) {
  constexpr std::string_view why = "; switchovers need one server that serves one class at a time";
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    const CustomerClass& customers = scenario.classes[i];
    const Place place = class_place(scenario, i);
    if (maximum(customers.switchover) > 0) refuse_with(place / "switchover", setting, why);
    for (const auto& [name, distribution] : customers.switchover_from) {
      if (maximum(distribution) > 0) refuse_with(place / "switchover_from" / name, setting, why);
    }
  }
  if (scenario.idle.rule != IdleRule::reset) {
    refuse_with(Place{} / "idle", setting,
                "; it says which class a single server faces between switchovers");
  }
}

void refuse_waiting_policies(const Scenario& scenario, std::string_view setting) {
  constexpr std::string_view why = ", where every service begins at once and nobody waits";
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    if (scenario.classes[i].patience)
      refuse_with(class_place(scenario, i) / "patience", setting, why);
  }
  if (scenario.push_out) refuse_with(Place{} / "push_out", setting, why);
}

void refuse_preemption(const Scenario& scenario, bool allows_none) {
  const auto [switchover, service] = scenario.preemption;
  if (switchover == SwitchRule::resume &&
      (service == ServiceRule::resume || (allows_none && service == ServiceRule::none))) {
    return;
  }
  refuse_with(Place{} / "preemption", to_string(scenario.discipline),
              ", which interrupts nobody; leave it out");
}

bool can_fit(const Distribution& volume, double room) {
  if (const auto* mixture = std::get_if<Mixture>(&volume)) {
    return std::ranges::any_of(mixture->of, [&](const auto& part) { return can_fit(part, room); });
  }
  return has_atoms(volume) ? minimum(volume) <= room * (1 + volume_slack) : minimum(volume) < room;
}

/// The tightest limit on the volume of a customer who finds the system empty.
struct VolumeRoom {
  double room = std::numeric_limits<double>::infinity();
  Place place;
};

VolumeRoom room_when_empty(const Scenario& scenario, std::size_t index) {
  VolumeRoom tightest;
  const auto consider = [&](std::optional<double> limit, const Place& place) {
    if (limit && *limit < tightest.room) tightest = {*limit, place};
  };
  const CustomerClass& customers = scenario.classes[index];
  consider(scenario.volume_limit, Place{} / "volume_limit");
  consider(customers.volume_limit, class_place(scenario, index) / "volume_limit");
  consider(customers.volume_threshold, class_place(scenario, index) / "volume_threshold");
  return tightest;
}

}  // namespace

void refuse_undefined_combinations(const Scenario& scenario) {
  switch (scenario.discipline) {
    case Discipline::priority:
      break;
    case Discipline::fifo:
      refuse_preemption(scenario, /*allows_none=*/true);
      break;
    case Discipline::processor_sharing:
      if (scenario.servers > 1) {
        (Place{} / "servers")
            .refuse("must be 1 under processor_sharing; model more capacity with service_speed");
      }
      refuse_preemption(scenario, /*allows_none=*/false);
      refuse_switching(scenario, "processor_sharing");
      refuse_waiting_policies(scenario, "processor_sharing");
      break;
  }
  if (scenario.servers == unlimited_servers) {
    refuse_switching(scenario, "unlimited servers");
    refuse_waiting_policies(scenario, "unlimited servers");
  } else if (scenario.servers > 1) {
    refuse_switching(scenario, fmt::format("{} servers", scenario.servers));
  }
}

void require_an_admission(const Scenario& scenario) {
  bool someone_arrives = false;
  std::optional<VolumeRoom> too_small;
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    const CustomerClass& customers = scenario.classes[i];
    if (is_poisson(customers) && poisson_rate(customers, 0) == 0) continue;
    someone_arrives = true;
    if (customers.capacity == 0) continue;
    too_small = room_when_empty(scenario, i);
    if (can_fit(customers.volume, too_small->room)) return;
  }
  if (!someone_arrives) {
    (class_place(scenario, 0) / "arrival_rate")
        .refuse(
            "is 0 in the empty system, and no other class arrives there, so nothing ever happens");
  }
  if (!too_small) {
    (Place{} / "classes").refuse("admit nobody: every class that arrives has capacity 0");
  }
  too_small->place.refuse(
      fmt::format("is {}, and no customer's volume can ever fit: every arrival would be lost",
                  too_small->room));
}

}  // namespace switchq::scenarios
