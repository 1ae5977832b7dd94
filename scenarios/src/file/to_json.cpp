#include <switchq/scenario_file.hpp>

#include "distributions/distribution.hpp"
#include "file/arrivals.hpp"
#include "file/json.hpp"
#include "file/read.hpp"
#include "internal/arrivals.hpp"
#include "internal/data.hpp"
#include "internal/metrics.hpp"
#include "text/encoding.hpp"

namespace switchq {
namespace scenarios {
namespace {

Json write_if_set(const std::optional<Distribution>& distribution) {
  return distribution ? write_distribution(*distribution) : Json{};
}

Json write_class(const CustomerClass& customers) {
  Members from;
  for (const auto& [name, time] : customers.switchover_from) {
    from.emplace_back(name, write_distribution(time));
  }
  return object(
      {{"name", json(customers.name)},
       {"arrival_rate", is_poisson(customers) ? one_or_list(poisson_rates(customers)) : Json{}},
       {"arrivals", write_arrivals(customers.arrivals)},
       {"batch", write_if_set(customers.batch)},
       {"pairs", customers.pairs ? write_pairs(*customers.pairs) : Json{}},
       {"service",
        has_measured_services(customers) ? Json{} : write_distribution(customers.service)},
       {"service_per_volume", json(customers.service_per_volume)},
       {"service_speed", one_or_list(customers.service_speed)},
       {"switchover", write_distribution(customers.switchover)},
       {"switchover_from", from.empty() ? Json{} : object(from)},
       {"volume", has_measured_volumes(customers) ? Json{} : write_distribution(customers.volume)},
       {"capacity", json(customers.capacity)},
       {"volume_limit", json(customers.volume_limit)},
       {"volume_threshold", json(customers.volume_threshold)},
       {"patience", write_if_set(customers.patience)}});
}

Json write_measure(const Measure& measure) {
  return object({{"lst_points", json(measure.lst_points)},
                 {"times", json(measure.times)},
                 {"quantiles", json(measure.quantiles)},
                 {"numbers_up_to", json(measure.numbers_up_to)},
                 {"pgf_points", json(measure.pgf_points)},
                 {"joint_numbers", json(measure.joint_numbers)},
                 {"transient_times", json(measure.transient_times)},
                 {"volumes", json(measure.volumes)}});
}

Json write_run(const RunSettings& run) {
  return object({{"seed", json(run.seed)},
                 {"arrivals", json(run.arrivals)},
                 {"busy_periods", json(run.busy_periods)},
                 {"relative_error", json(run.relative_error)},
                 {"target", unless_empty(run.target)},
                 {"max_seconds", json(run.max_seconds)},
                 {"confidence", json(run.confidence)},
                 {"estimator", json(run.estimator)}});
}

Json write_at(const At& at) {
  if (const auto* number = std::get_if<double>(&at)) return json(*number);
  const auto* list = std::get_if<std::vector<double>>(&at);
  return list ? json(*list) : Json{};
}

Json write_quantity(const Quantity& quantity, const Scenario& scenario, Members members) {
  const auto& index = quantity.customer_class;
  members.insert(members.begin(), {{"metric", json(quantity.metric)},
                                   {"class", index ? json(scenario.classes[*index].name) : Json{}},
                                   {"at", write_at(quantity.at)}});
  return object(members);
}

Json write_expected(const Scenario& scenario) {
  if (scenario.expected.empty()) return {};
  return array(scenario.expected, [&](const Expected& row) {
    return write_quantity(row.quantity, scenario,
                          {{"value", json(row.value)},
                           {"tolerance", json(row.tolerance)},
                           {"misprint", row.misprint ? json(true) : Json{}}});
  });
}

Json write_axis(const Sweep::Axis& axis) {
  return array(axis.values, [&](const std::string& yaml) {
    const Source source{"study.vary", decode_text(yaml, "study.vary"), axis.path};
    const NodePtr value = parse_yaml(std::make_shared<const Source>(source));
    return Json{value ? to_json(*value) : "null"};
  });
}

Json write_search(const Search& search, const Scenario& scenario) {
  std::vector<std::string> paths = search.together_with;
  paths.insert(paths.begin(), search.find);
  const auto write = [&](const Condition& condition) {
    return write_quantity(
        condition.quantity, scenario,
        {{"at_most", json(condition.at_most)}, {"at_least", json(condition.at_least)}});
  };
  const std::vector<Condition> conditions = conditions_of(search);
  return object({{"find", one_or_list(paths)},
                 {"goal", unless_default(search.goal, Goal::smallest)},
                 {"between", json(std::vector{search.between.low, search.between.high})},
                 {"such_that",
                  conditions.size() == 1 ? write(conditions.front()) : array(conditions, write)}});
}

Json write_study(const Scenario& scenario) {
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    Members axes;
    for (const Sweep::Axis& axis : sweep->vary) axes.emplace_back(axis.path, write_axis(axis));
    return object({{"vary", object(axes)}, {"metrics", unless_empty(sweep->metrics)}});
  }
  const auto* search = std::get_if<Search>(&scenario.study);
  return search ? write_search(*search, scenario) : Json{};
}

Json write_idle(const Idle& idle) {
  if (idle.rule == IdleRule::switch_to) return object({{"switch_to", json(idle.switch_to)}});
  return unless_default(idle.rule, IdleRule::reset);
}

Json write_units(const Units& units) {
  if (units.time.empty() && units.volume.empty()) return {};
  return object({{"time", unless_empty(units.time)}, {"volume", unless_empty(units.volume)}});
}

Json write_scenario(const Scenario& scenario) {
  const Json preemption = object({{"switchover", json(scenario.preemption.switchover)},
                                  {"service", json(scenario.preemption.service)}});
  const auto& marked = scenario.marked_arrivals;
  return object({{"format", json(file_format)},
                 {"name", json(scenario.name)},
                 {"classes", array(scenario.classes, write_class)},
                 {"marked_arrivals", marked ? write_marked_arrivals(*marked) : Json{}},
                 {"preemption", preemption},
                 {"volume_limit", json(scenario.volume_limit)},
                 {"capacity", json(scenario.capacity)},
                 {"push_out", unless_default(scenario.push_out, false)},
                 {"servers", scenario.servers == unlimited_servers ? json("unlimited")
                                                                   : json(scenario.servers)},
                 {"discipline", json(scenario.discipline)},
                 {"idle", write_idle(scenario.idle)},
                 {"units", write_units(scenario.units)},
                 {"fitted_to", unless_empty(scenario.fitted_to)},
                 {"measure", write_measure(scenario.measure)},
                 {"run", write_run(scenario.run)},
                 {"expected", write_expected(scenario)},
                 {"study", write_study(scenario)}});
}

}  // namespace
}  // namespace scenarios

std::string to_json(const Scenario& scenario) {
  return scenarios::write_scenario(resolve(scenario)).text;
}

}  // namespace switchq
