#include <fmt/format.h>

#include <switchq/scenario_file.hpp>

#include "file/read.hpp"
#include "text/encoding.hpp"
#include "yaml/tree.hpp"

#include <stdexcept>

namespace switchq {
namespace scenarios {
namespace {

/// A piece of JSON text; empty for a value that is left out of its object.
struct Json {
  std::string text;
};

template <class Item, class Write>
Json array(const std::vector<Item>& items, Write write) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ", ") + write(item).text;
  return {'[' + text + ']'};
}

Json object(const std::vector<std::pair<std::string_view, Json>>& members) {
  std::string text;
  for (const auto& [key, value] : members) {
    if (value.text.empty()) continue;
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", json_string(key), value.text);
  }
  return {'{' + text + '}'};
}

Json json(std::monostate /*nothing*/) { return {}; }
Json json(std::string_view text) { return {json_string(text)}; }
Json json(Metric metric) { return json(to_string(metric)); }

/// Doubles get the fewest digits that read back exactly.
template <class Number>
requires std::is_arithmetic_v<Number> Json json(Number number) {
  return {fmt::format("{}", number)};
}

template <class Item>
Json json(const std::vector<Item>& items) {
  return array(items, [](const Item& item) { return json(item); });
}

template <class Value>
Json json(const std::optional<Value>& value) {
  return value ? json(*value) : Json{};
}

template <class Container>
Json unless_empty(const Container& values) {
  return values.empty() ? Json{} : json(values);
}

Json number_or_list(const std::vector<double>& values) {
  return values.size() == 1 ? json(values.front()) : json(values);
}

Json family(std::string_view name, std::vector<std::pair<std::string_view, Json>> parameters) {
  parameters.insert(parameters.begin(), {"dist", json(name)});
  return object(parameters);
}

Json write(const Normal& /*d*/) { throw std::logic_error("normal is not supported here"); }
Json write(const Triangular& /*d*/) { throw std::logic_error("triangular is not supported here"); }
Json write(const Mixture& /*d*/) { throw std::logic_error("mixture is not supported here"); }
Json write(const Deterministic& d) { return family("deterministic", {{"value", json(d.value)}}); }
Json write(const Exponential& d) { return family("exponential", {{"rate", json(d.rate)}}); }
Json write(const Erlang& d) { return family("erlang", {{"k", json(d.k)}, {"rate", json(d.rate)}}); }
Json write(const Gamma& d) {
  return family("gamma", {{"shape", json(d.shape)}, {"rate", json(d.rate)}});
}
Json write(const Uniform& d) {
  return family("uniform", {{"min", json(d.min)}, {"max", json(d.max)}});
}
Json write(const Hyperexponential& d) {
  return family("hyperexponential",
                {{"probabilities", json(d.probabilities)}, {"rates", json(d.rates)}});
}
Json write(const Discrete& d) {
  return family("discrete", {{"values", json(d.values)}, {"probabilities", json(d.probabilities)}});
}
Json write(const Lognormal& d) {
  return family("lognormal", {{"mu", json(d.mu)}, {"sigma", json(d.sigma)}});
}
Json write(const Weibull& d) {
  return family("weibull", {{"shape", json(d.shape)}, {"scale", json(d.scale)}});
}
Json write(const Pareto& d) {
  return family("pareto", {{"shape", json(d.shape)}, {"min", json(d.min)}});
}
Json write(const PhaseType& d) {
  return family("phase_type", {{"initial", json(d.initial)}, {"generator", json(d.generator)}});
}
Json write(const Empirical& d) {
  if (d.file.empty()) return family("empirical", {{"values", json(*d.values)}});
  return family("empirical", {{"file", json(d.file)}, {"column", unless_empty(d.column)}});
}

Json write_distribution(const Distribution& distribution) {
  return std::visit([](const auto& d) { return write(d); }, distribution);
}

Json write_class(const CustomerClass& customers) {
  std::vector<std::pair<std::string_view, Json>> from;
  for (const auto& [name, time] : customers.switchover_from) {
    from.emplace_back(name, write_distribution(time));
  }
  return object({{"name", json(customers.name)},
                 {"arrival_rate", number_or_list(customers.arrival_rate)},
                 {"service", write_distribution(customers.service)},
                 {"service_per_volume", json(customers.service_per_volume)},
                 {"service_speed", number_or_list(customers.service_speed)},
                 {"switchover", write_distribution(customers.switchover)},
                 {"switchover_from", from.empty() ? Json{} : object(from)},
                 {"volume", write_distribution(customers.volume)},
                 {"capacity", json(customers.capacity)}});
}

Json write_measure(const Measure& measure) {
  return object({{"lst_points", json(measure.lst_points)},
                 {"times", json(measure.times)},
                 {"quantiles", json(measure.quantiles)},
                 {"numbers_up_to", json(measure.numbers_up_to)},
                 {"pgf_points", json(measure.pgf_points)},
                 {"joint_numbers", json(measure.joint_numbers)},
                 {"transient_times", json(measure.transient_times)}});
}

Json write_run(const RunSettings& run) {
  return object({{"seed", json(run.seed)},
                 {"arrivals", json(run.arrivals)},
                 {"busy_periods", json(run.busy_periods)},
                 {"relative_error", json(run.relative_error)},
                 {"target", unless_empty(run.target)},
                 {"max_seconds", json(run.max_seconds)},
                 {"confidence", json(run.confidence)},
                 {"estimator", json(to_string(run.estimator))}});
}

Json write_quantity(const Quantity& quantity, const Scenario& scenario,
                    std::vector<std::pair<std::string_view, Json>> members) {
  const auto& index = quantity.customer_class;
  members.insert(members.begin(),
                 {{"metric", json(quantity.metric)},
                  {"class", index ? json(scenario.classes[*index].name) : Json{}},
                  {"at", std::visit([](const auto& at) { return json(at); }, quantity.at)}});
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

Json write_study(const Scenario& scenario) {
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    std::vector<std::pair<std::string_view, Json>> axes;
    for (const Sweep::Axis& axis : sweep->vary) axes.emplace_back(axis.path, write_axis(axis));
    return object({{"vary", object(axes)}, {"metrics", unless_empty(sweep->metrics)}});
  }
  const auto* search = std::get_if<Search>(&scenario.study);
  if (!search) return {};
  return object({{"find", json(search->find)},
                 {"between", json(std::vector{search->between.low, search->between.high})},
                 {"such_that", write_quantity(search->quantity, scenario,
                                              {{"at_most", json(search->at_most)}})}});
}

Json write_scenario(const Scenario& scenario) {
  const Json preemption = object({{"switchover", json(to_string(scenario.preemption.switchover))},
                                  {"service", json(to_string(scenario.preemption.service))}});
  return object({{"format", json(file_format)},
                 {"name", json(scenario.name)},
                 {"classes", array(scenario.classes, write_class)},
                 {"preemption", preemption},
                 {"volume_limit", json(scenario.volume_limit)},
                 {"capacity", json(scenario.capacity)},
                 {"servers", json(scenario.servers)},
                 {"discipline", json(to_string(scenario.discipline))},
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
