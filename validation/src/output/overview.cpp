#include "output/overview.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/facts.hpp"
#include "output/words.hpp"

namespace switchq::validation {
namespace {

bool is_zero(const Distribution& distribution) { return maximum(distribution) == 0; }

bool has_switchovers(const Scenario& scenario) {
  return std::ranges::any_of(scenario.classes, [](const CustomerClass& each) {
    return !is_zero(each.switchover) || !each.switchover_from.empty();
  });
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

std::string service_in_words(const Scenario& scenario) {
  const bool several = scenario.classes.size() > 1;
  const std::string classes = counted(scenario.classes.size(), "class", "classes");
  if (scenario.discipline == Discipline::processor_sharing) {
    return fmt::format("One server is shared equally among the customers of {}.", classes);
  }
  const bool switches = has_switchovers(scenario);
  std::string words = fmt::format(
      "{} {}{}{}.",
      scenario.servers == 1 ? "One server serves" : counted(scenario.servers, "server") + " serve",
      classes, several ? " in order of priority" : "", switches ? ", with switchovers" : "");
  if (!several) return words;
  words += fmt::format(" {}", rule_in_words(scenario.preemption.service));
  if (switches) {
    const bool resumes = scenario.preemption.switchover == SwitchRule::resume;
    words += fmt::format("; an interrupted switch {}", resumes ? "resumes" : "starts again");
  }
  return words + ".";
}

std::string room_in_words(const Scenario& scenario) {
  std::vector<std::string> limits;
  if (scenario.volume_limit) {
    limits.push_back("a volume of " + number(*scenario.volume_limit, 12) +
                     (has_volumes(scenario) ? "" : " (but no class has a volume)"));
  }
  if (scenario.capacity) limits.push_back(counted(*scenario.capacity, "customer"));
  if (std::ranges::any_of(scenario.classes,
                          [](const CustomerClass& each) { return each.capacity.has_value(); })) {
    limits.emplace_back("the capacities of classes");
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
  if (count(Stability::unstable) > 0) {
    stability = fmt::format("the system is overloaded: {} of {} will grow without bound",
                            count(Stability::unstable), counted(overview.classes.size(), "queue"));
  }
  return fmt::format("The offered load is {}{}{}, and {}.", number(load, 4),
                     scenario.servers > 1 ? " per server" : "",
                     has_switchovers(scenario) ? " before switching" : "", stability);
}

/// A long list by its ends.
std::string list_in_words(const std::vector<double>& values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const double value : values) parts.push_back(number(value));
  if (parts.size() > 6) parts = {parts[0], parts[1], "...", parts.back()};
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string distribution_cell(const Distribution& distribution) {
  return is_zero(distribution) ? "" : to_string(distribution);
}

/// Nothing for a constant, which shows its mean itself.
std::string mean_cell(const Distribution& distribution) {
  return std::holds_alternative<Deterministic>(distribution) ? "" : number(mean(distribution), 4);
}

std::string service_cell(const CustomerClass& each) {
  if (each.service_per_volume == 0) return to_string(each.service);
  return fmt::format("{}{} × volume", is_zero(each.service) ? "" : to_string(each.service) + " + ",
                     number(each.service_per_volume));
}

std::string switchover_cell(const CustomerClass& each) {
  std::string cell = distribution_cell(each.switchover);
  for (const auto& [from, distribution] : each.switchover_from) {
    cell += fmt::format("{}{} from {}", cell.empty() ? "" : "; ", to_string(distribution), from);
  }
  return cell;
}

std::string methods_text(const Overview& overview) {
  std::string text = "Methods, in the order in which auto prefers them:\n";
  for (const Applicability& each : overview.methods) {
    text += "  " + paragraph(fmt::format("{}{} {}: {}", method_in_words(each.method),
                                         is_approximation(each.method) ? "," : "",
                                         each.applies ? "applies" : "does not apply", each.reason),
                             4);
  }
  return text;
}

std::string plan_text(const Scenario& scenario) {
  const Measure& measure = scenario.measure;
  std::string text;
  for (const auto& [name, points] : {std::pair("lst_points", &measure.lst_points),
                                     {"times", &measure.times},
                                     {"quantiles", &measure.quantiles},
                                     {"transient_times", &measure.transient_times}}) {
    if (*points && !(*points)->empty()) {
      text += fmt::format("  {}: {}\n", name, list_in_words(**points));
    }
  }
  const RunSettings& run = scenario.run;
  std::vector<std::string> stops;
  if (run.relative_error) stops.push_back("a relative error of " + number(*run.relative_error));
  if (run.arrivals) stops.push_back(counted(*run.arrivals, "arrival"));
  if (run.busy_periods) stops.push_back(counted(*run.busy_periods, "busy period"));
  if (run.max_seconds) stops.push_back(number(*run.max_seconds) + " s");
  return (text.empty() ? "" : "Measured at:\n") + text +
         paragraph(fmt::format("A simulation with seed {} stops at {}.", run.seed,
                               fmt::join(stops, " or ")));
}

}  // namespace

bool has_volumes(const Scenario& scenario) {
  return !std::ranges::all_of(scenario.classes, is_zero, &CustomerClass::volume);
}

Overview overview_of(const Scenario& scenario) {
  Overview overview{.methods = applicable_methods(scenario)};
  const std::vector<Stability> stabilities = stability(scenario);
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& each = scenario.classes[k];
    const double work = scenarios::mean_work(each);
    const double rate = each.arrival_rate.front();
    const double capacity = each.service_speed.front() * static_cast<double>(scenario.servers);
    overview.classes.push_back({.mean_service = work,
                                .load = rate > 0 ? rate * work / capacity : 0,
                                .stability = stabilities[k]});
  }
  overview.traffic_rows =
      solve(scenario, {.method = Method::transform, .metrics = {Metric::traffic}}).rows;
  for (const Computed& row : overview.traffic_rows) {
    if (row.quantity.metric == Metric::traffic && row.quantity.customer_class) {
      overview.classes[*row.quantity.customer_class].traffic = row.value;
    }
  }
  return overview;
}

std::string system_in_words(const Scenario& scenario, const Overview& overview) {
  return fmt::format("{} {} {}", service_in_words(scenario), room_in_words(scenario),
                     load_in_words(scenario, overview));
}

Table class_table(const Scenario& scenario, const Overview& overview) {
  constexpr auto right = Table::Align::right;
  Table table{.columns = {{"class"},
                          {"arrival rate", right},
                          {"service"},
                          {"mean", right},
                          {"speed", right},
                          {"switchover"},
                          {"mean", right},
                          {"volume"},
                          {"mean", right},
                          {"capacity", right},
                          {"load", right},
                          {"traffic", right},
                          {"stability"}}};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& each = scenario.classes[k];
    const ClassOverview& facts = overview.classes[k];
    const bool unit_speed = each.service_speed == std::vector<double>{1};
    table.rows.push_back(
        {each.name, list_in_words(each.arrival_rate), service_cell(each),
         number(facts.mean_service, 4), unit_speed ? "" : list_in_words(each.service_speed),
         switchover_cell(each), mean_cell(each.switchover), distribution_cell(each.volume),
         mean_cell(each.volume), each.capacity ? std::to_string(*each.capacity) : "",
         number(facts.load, 4), facts.traffic ? number(*facts.traffic, 4) : "",
         std::string(stability_name(facts.stability))});
  }
  return table;
}

std::string overview_text(const Scenario& scenario, const Overview& overview) {
  return stacked({paragraph(scenario.name) + paragraph(system_in_words(scenario, overview)),
                  aligned(class_table(scenario, overview)), methods_text(overview),
                  plan_text(scenario)});
}

}  // namespace switchq::validation
