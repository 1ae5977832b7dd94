#include "output/overview.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/arrivals.hpp"
#include "internal/facts.hpp"
#include "offered.hpp"
#include "output/words.hpp"

namespace switchq::validation {
namespace {

bool is_zero(const Distribution& distribution) { return maximum(distribution) == 0; }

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

std::string process_in_words(std::monostate /*marked*/) { return "marked MAP"; }
std::string process_in_words(const Renewal& process) { return "gaps " + to_string(process.gap); }
std::string process_in_words(const Mmpp& process) {
  return "MMPP, " + counted(process.rates.size(), "phase");
}
std::string process_in_words(const MarkovianArrivals& process) {
  return "MAP, " + counted(process.d0.size(), "phase");
}
std::string process_in_words(const Replay& process) {
  return "log of " + counted(process.log->times.size(), "row") +
         (process.speed_up == 1 ? "" : fmt::format(", {} × as fast", number(process.speed_up)));
}

/// Nothing for Poisson arrivals, which their rate describes.
std::string process_cell(const CustomerClass& each) {
  if (scenarios::is_poisson(each)) return "";
  return std::visit([](const auto& process) { return process_in_words(process); }, each.arrivals);
}

std::string rate_cell(const CustomerClass& each, double customer_rate) {
  if (scenarios::is_poisson(each)) return list_in_words(scenarios::poisson_rates(each));
  return number(customer_rate / (each.batch ? mean(*each.batch) : 1), 4);
}

std::string law_cell(const std::optional<Distribution>& law) { return law ? to_string(*law) : ""; }

std::string limit_cell(const std::optional<double>& limit) {
  return limit ? number(*limit, 12) : "";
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
  for (const std::string& sentence : methods_in_words(overview))
    text += "  " + paragraph(sentence, 4);
  return text;
}

std::string plan_text(const Scenario& scenario) {
  const Measure& measure = scenario.measure;
  std::string text;
  for (const auto& [name, points] : {std::pair("lst_points", &measure.lst_points),
                                     {"times", &measure.times},
                                     {"quantiles", &measure.quantiles},
                                     {"transient_times", &measure.transient_times},
                                     {"volumes", &measure.volumes}}) {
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
  const std::vector<double> rates = offered_rates(scenario);
  const auto servers = scenario.servers == unlimited_servers ? 1 : scenario.servers;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& each = scenario.classes[k];
    const double work = scenarios::mean_work(each);
    const double rate = rates[k];
    const double capacity = each.service_speed.front() * static_cast<double>(servers);
    overview.classes.push_back({.mean_service = work,
                                .arrival_rate = rate,
                                .load = rate > 0 ? rate * work / capacity : 0,
                                .stability = stabilities[k]});
  }
  const auto solves = [](const Applicability& each) {
    return each.applies && !is_approximation(each.method);
  };
  if (std::ranges::none_of(overview.methods, solves)) {
    // The solver's other notes repeat the reasons in `methods`.
    overview.advice = solve(scenario).notes;
    std::erase_if(overview.advice, [](const std::string& note) {
      return note.find(" does not apply: ") != std::string::npos;
    });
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

std::vector<std::string> methods_in_words(const Overview& overview) {
  std::vector<std::string> sentences;
  sentences.reserve(overview.methods.size());
  for (const Applicability& each : overview.methods) {
    sentences.push_back(fmt::format("{}{} {}: {}", method_in_words(each.method),
                                    is_approximation(each.method) ? "," : "",
                                    each.applies ? "applies" : "does not apply", each.reason));
  }
  return sentences;
}

Table class_table(const Scenario& scenario, const Overview& overview) {
  constexpr auto right = Table::Align::right;
  const Units& units = scenario.units;
  Table table{
      .columns = {{"class"},
                  {"arrivals"},
                  {titled("arrival rate", unit_of(scenario, scenarios::Dimension::rate)), right},
                  {"batch"},
                  {"service"},
                  {titled("mean", units.time), right},
                  {"speed", right},
                  {"switchover"},
                  {titled("mean", units.time), right},
                  {"volume"},
                  {titled("mean", units.volume), right},
                  {"patience"},
                  {"capacity", right},
                  {titled("volume limit", units.volume), right},
                  {titled("threshold", units.volume), right},
                  {"load", right},
                  {"traffic", right},
                  {"stability"}}};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& each = scenario.classes[k];
    const ClassOverview& facts = overview.classes[k];
    const bool unit_speed = each.service_speed == std::vector<double>{1};
    table.rows.push_back(
        {each.name, process_cell(each), rate_cell(each, facts.arrival_rate), law_cell(each.batch),
         service_cell(each), number(facts.mean_service, 4),
         unit_speed ? "" : list_in_words(each.service_speed), switchover_cell(each),
         mean_cell(each.switchover), distribution_cell(each.volume), mean_cell(each.volume),
         law_cell(each.patience), each.capacity ? std::to_string(*each.capacity) : "",
         limit_cell(each.volume_limit), limit_cell(each.volume_threshold), number(facts.load, 4),
         facts.traffic ? number(*facts.traffic, 4) : "",
         std::string(stability_name(facts.stability))});
  }
  return table;
}

std::string overview_text(const Scenario& scenario, const Overview& overview) {
  return stacked({paragraph(scenario.name) + paragraph(system_in_words(scenario, overview)),
                  aligned(class_table(scenario, overview)), methods_text(overview),
                  plan_text(scenario), notes_text(notes_of(scenario, overview.advice))});
}

}  // namespace switchq::validation
