// A scenario's servers, rules, limits and load, in sentences.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/features.hpp"
#include "output/overview.hpp"
#include "output/words.hpp"

namespace switchq::validation {
namespace {

using scenarios::Feature;

bool has_feature(const Scenario& scenario, Feature feature) {
  return scenarios::features_of(scenario).has(feature);
}

std::string_view rule_in_words(ServiceRule rule) {
  switch (rule) {
    case ServiceRule::resume:
      return "An interrupted service resumes";
    case ServiceRule::repeat:
      return "An interrupted service starts again with a new time";
    case ServiceRule::repeat_identical:
      return "An interrupted service starts again with the same time";
    case ServiceRule::loss:
      return "An interrupted customer is lost";
    case ServiceRule::none:
      break;
  }
  return "A service is never interrupted";
}

std::string servers_in_words(std::int64_t servers) {
  if (servers == unlimited_servers) return "Unlimited servers serve";
  return servers == 1 ? "One server serves" : counted(servers, "server") + " serve";
}

std::string service_in_words(const Scenario& scenario) {
  const std::string classes = counted(scenario.classes.size(), "class", "classes");
  const bool switches = has_feature(scenario, Feature::switchovers);
  const auto served = [&](std::string_view order) {
    return fmt::format("{} {}{}{}.", servers_in_words(scenario.servers), classes, order,
                       switches ? ", with switchovers" : "");
  };
  switch (scenario.discipline) {
    case Discipline::processor_sharing:
      return fmt::format("One server is shared equally among the customers of {}.", classes);
    case Discipline::fifo:
      return served(" in order of arrival");
    case Discipline::priority:
      break;
  }
  if (scenario.classes.size() == 1 || scenario.servers == unlimited_servers) return served("");
  std::string words = fmt::format("{} {}", served(" in order of priority"),
                                  rule_in_words(scenario.preemption.service));
  if (switches) {
    const bool resumes = scenario.preemption.switchover == SwitchRule::resume;
    words += fmt::format("; an interrupted switch {}", resumes ? "resumes" : "starts again");
  }
  return words + ".";
}

std::string room_in_words(const Scenario& scenario) {
  std::vector<std::string> limits;
  if (scenario.volume_limit) {
    limits.push_back("a volume of " +
                     with_unit(number(*scenario.volume_limit, 12), scenario.units.volume) +
                     (has_volumes(scenario) ? "" : " (but no class has a volume)"));
  }
  if (scenario.capacity) limits.push_back(counted(*scenario.capacity, "customer"));
  if (scenarios::features_of(scenario).has_any(
          {Feature::class_capacity, Feature::class_volume_limit, Feature::volume_threshold})) {
    limits.emplace_back("what each class's own limits allow");
  }
  if (limits.empty()) return "Room is unbounded.";
  return fmt::format("Room is limited to {}.", fmt::join(limits, " and "));
}

std::string load_in_words(const Scenario& scenario, const Overview& overview) {
  double load = 0;
  for (const ClassOverview& each : overview.classes) load += each.load;
  const auto count = [&](Stability stability) -> std::size_t {
    return std::ranges::count(overview.classes, stability, &ClassOverview::stability);
  };
  std::string stability = "the system is stable";
  if (count(Stability::unknown) > 0) stability = "no exact criterion settles stability";
  if (has_feature(scenario, Feature::replay)) {
    stability = "every logged customer is followed until it leaves";
  } else if (count(Stability::unstable) > 0) {
    stability = fmt::format("the system is overloaded: {} of {} will grow without bound",
                            count(Stability::unstable), counted(overview.classes.size(), "queue"));
  }
  return fmt::format(
      "The offered load is {}{}{}, and {}.", number(load, 4),
      scenario.servers > 1 && scenario.servers != unlimited_servers ? " per server" : "",
      has_feature(scenario, Feature::switchovers) ? " before switching" : "", stability);
}

/// What the table of classes could leave in doubt.
std::string policies_in_words(const Scenario& scenario) {
  const std::pair<Feature, std::string> sentences[] = {
      {Feature::idle_stay, "An idle server keeps facing its last class."},
      {Feature::idle_switch_to,
       fmt::format("An idle server switches to class \"{}\".", scenario.idle.switch_to)},
      {Feature::push_out, "A customer that does not fit pushes out waiting ones of lower classes."},
      {Feature::patience, "A customer leaves if its service has not begun within its patience."},
      {Feature::queue_dependent_arrivals,
       "A list of arrival rates follows the queue length, not the clock: its entries hold with 0, "
       "1, 2, ... of that class in the system. For traffic that changes over time, use "
       "\"arrivals\" with an mmpp or a trace."},
      {Feature::queue_dependent_speed,
       "A list of speeds follows the queue length: its entries hold with 1, 2, ... of that class "
       "in the system."}};
  std::string text;
  for (const auto& [feature, sentence] : sentences) {
    if (has_feature(scenario, feature)) text += " " + sentence;
  }
  return text;
}

}  // namespace

std::string system_in_words(const Scenario& scenario, const Overview& overview) {
  return fmt::format("{} {} {}{}", service_in_words(scenario), room_in_words(scenario),
                     load_in_words(scenario, overview), policies_in_words(scenario));
}

}  // namespace switchq::validation
