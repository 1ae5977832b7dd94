// The classes, the room and the servers.
#include <fmt/format.h>

#include "distributions/distribution.hpp"
#include "internal/data.hpp"
#include "limits.hpp"
#include "model/logs.hpp"
#include "model/names.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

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

void resolve_label(std::string& text, const Place& place) {
  text = std::string(trimmed(text));
  require_short(text, place);
}

void check_pairs(const Pairs& pairs, const LoggedArrivals* log, const Place& place) {
  if (!pairs.services || !pairs.volumes || pairs.services->empty()) {
    place.refuse("has no measured values");
  }
  const std::size_t count = pairs.services->size();
  require_entries(pairs.volumes->size(), count, count, place / "volume");
  require_each_non_negative(*pairs.services, place / "service");
  require_each_non_negative(*pairs.volumes, place / "volume");
  if (log && !(log->services.empty() && log->volumes.empty())) {
    place.refuse("cannot stand beside a trace that gives service times or volumes itself");
  }
}

/// Where pairs or a log give the service times or volumes, their distribution is that of the data.
void set_marginals(CustomerClass& customers, const Place& place) {
  const LoggedArrivals* log = log_of(customers);
  if (const auto& pairs = customers.pairs) {
    check_pairs(*pairs, log, place / "pairs");
    set_marginal(customers.service, *pairs->services);
    set_marginal(customers.volume, *pairs->volumes);
  } else if (log) {
    if (!log->services.empty()) set_marginal(customers.service, log->services);
    if (!log->volumes.empty()) set_marginal(customers.volume, log->volumes);
  }
}

void resolve_class(CustomerClass& customers, const Words& names, const Place& place) {
  set_marginals(customers, place);
  resolve_distribution(customers.service, place / "service");
  require_non_negative(customers.service_per_volume, place / "service_per_volume");
  require_entries(customers.service_speed.size(), 1, limits::list_entries, place / "service_speed");
  require_each_positive(customers.service_speed, place / "service_speed");
  resolve_distribution(customers.switchover, place / "switchover");
  for (auto& [from, time] : customers.switchover_from) {
    resolve_distribution(time, place / "switchover_from" / from);
  }
  use_exact_names(customers.switchover_from, names, place / "switchover_from");
  resolve_distribution(customers.volume, place / "volume");
  if (customers.capacity) {
    require_count(*customers.capacity, 0, limits::capacity, place / "capacity");
  }
  if (customers.volume_limit) require_non_negative(*customers.volume_limit, place / "volume_limit");
  if (customers.volume_threshold) {
    require_non_negative(*customers.volume_threshold, place / "volume_threshold");
  }
  if (customers.patience) resolve_distribution(*customers.patience, place / "patience");
}

void resolve_idle(Idle& idle, const Words& names, const Place& place) {
  if (idle.rule != IdleRule::switch_to) {
    if (!idle.switch_to.empty()) place.refuse("names a class, but its rule is not switch_to");
    return;
  }
  const auto index = find_class(idle.switch_to, names);
  if (!index) place.refuse_key("switch_to", unknown_class(idle.switch_to, names));
  idle.switch_to = names[*index];
}

}  // namespace

Place class_place(const Scenario& scenario, std::size_t index) {
  return (Place{} / "classes" / index).of_class(scenario.classes[index].name);
}

void resolve_system(Scenario& scenario) {
  const Place top;
  resolve_label(scenario.name, top / "name");
  resolve_label(scenario.units.time, top / "units" / "time");
  resolve_label(scenario.units.volume, top / "units" / "volume");
  resolve_label(scenario.fitted_to, top / "fitted_to");
  require_entries(scenario.classes.size(), 1, limits::classes, top / "classes");
  name_classes(scenario.classes);
  resolve_arrivals(scenario);
  const Words names = class_names(scenario.classes);
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    resolve_class(scenario.classes[i], names, class_place(scenario, i));
  }
  if (scenario.volume_limit) require_positive(*scenario.volume_limit, top / "volume_limit");
  if (scenario.capacity) require_count(*scenario.capacity, 1, limits::capacity, top / "capacity");
  if (scenario.servers != unlimited_servers) {
    require_count(scenario.servers, 1, limits::servers, top / "servers");
  }
  resolve_idle(scenario.idle, names, top / "idle");
  refuse_undefined_combinations(scenario);
  require_an_admission(scenario);
}

}  // namespace switchq::scenarios
