// The parts of `resolve`. Each checks its share of a scenario and puts it in normal form.
#pragma once

#include <map>
#include <string>

#include <switchq/scenario.hpp>

#include "model/names.hpp"
#include "model/require.hpp"

namespace switchq::scenarios {

/// The classes, the room and the servers. The other parts rely on this one.
void resolve_system(Scenario& scenario);

/// Each class's rate, process and batch, and `marked_arrivals`. The classes have their names.
void resolve_arrivals(Scenario& scenario);

void refuse_undefined_combinations(const Scenario& scenario);

/// Refuses a system that stays empty for ever: it has no busy period, and nothing to measure.
void require_an_admission(const Scenario& scenario);

/// `measure`, with the points that `expected` and a search ask for.
void resolve_measure(Scenario& scenario);

/// `run`, with the default budget and target.
void resolve_run(Scenario& scenario);

/// Gives each list of `measure` that is not set its default.
void set_default_points(Scenario& scenario);

/// Refuses a list of metrics if one of them has no point to be evaluated at.
void require_measured(const std::vector<Metric>& metrics, const Measure& measure,
                      const Place& place);

void require_time_unit(std::string_view unit, const Place& place);

Place class_place(const Scenario& scenario, std::size_t index);
Place condition_place(const Search& search, std::size_t index);

/// Replaces keys that name a class loosely, or by its position, with the class's exact name.
template <class Value>
void use_exact_names(std::map<std::string, Value>& by_class, const Words& names,
                     const Place& place) {
  std::map<std::string, Value> renamed;
  for (auto& [key, value] : by_class) {
    const auto index = find_class(key, names);
    if (!index) place.refuse_key(key, unknown_class(key, names));
    if (!renamed.emplace(names[*index], std::move(value)).second) {
      place.refuse_key(key, "class " + in_quotes(names[*index]) + " is named twice");
    }
  }
  by_class = std::move(renamed);
}

}  // namespace switchq::scenarios
