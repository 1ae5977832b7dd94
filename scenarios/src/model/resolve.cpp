#include "model/resolve.hpp"

#include <limits>
#include <set>

#include <fmt/format.h>

#include "internal/metrics.hpp"
#include "limits.hpp"
#include "text/wording.hpp"
#include "yaml/tree.hpp"

namespace switchq {
namespace scenarios {
namespace {

constexpr double largest_double = std::numeric_limits<double>::max();

void require_finite_from_zero(double value, const Place& place) {
  if (value >= 0 && value <= largest_double) return;
  place.refuse(fmt::format("must be a finite number from 0 up, not {}", value));
}

void check_expected(const std::vector<Expected>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Place place = Place{} / "expected" / i;
    // A misprint may be any number at all.
    require_between(rows[i].value, -largest_double, largest_double, place / "value");
    require_finite_from_zero(rows[i].tolerance, place / "tolerance");
  }
}

void check_sweep(const Sweep& sweep, const Measure& measure) {
  const Place vary = Place{} / "study" / "vary";
  if (sweep.vary.empty()) vary.refuse("must not be empty");
  double points = 1;
  std::set<std::string> paths;
  for (const Sweep::Axis& axis : sweep.vary) {
    if (trimmed(axis.path).empty())
      vary.refuse_key(axis.path, "an axis needs a path, such as volume_limit");
    if (json_string(axis.path).size() > limits::key_bytes) {
      vary.refuse(fmt::format("has a path longer than the limit of {} bytes", limits::key_bytes));
    }
    if (!paths.insert(folded(axis.path)).second) {
      vary.refuse_key(axis.path, in_quotes(axis.path) + " is varied twice");
    }
    require_entries(axis.values.size(), 1, limits::sweep_points, vary / axis.path);
    points *= static_cast<double>(axis.values.size());
  }
  if (points > static_cast<double>(limits::sweep_points)) {
    vary.refuse(fmt::format("makes {} points; the limit is {}", points, limits::sweep_points));
  }
  require_measured(sweep.metrics, measure, Place{} / "study" / "metrics");
}

void check_search_paths(const Search& search, const Place& place) {
  std::vector<std::string> paths = search.together_with;
  paths.insert(paths.begin(), search.find);
  require_entries(paths.size(), 1, limits::search_entries, place);
  std::set<std::string_view> seen;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const Place entry = paths.size() == 1 ? place : place / i;
    if (paths[i].empty()) entry.refuse("must name a value, such as volume_limit");
    if (!seen.insert(paths[i]).second) entry.refuse("repeats " + in_quotes(paths[i]));
  }
}

void check_condition(const Condition& condition, const Place& place) {
  const auto& [quantity, at_most, at_least] = condition;
  if (!at_most && !at_least) place.refuse(R"(needs "at_most" or "at_least")");
  if (at_most) require_finite_from_zero(*at_most, place / "at_most");
  if (!at_least) return;
  require_finite_from_zero(*at_least, place / "at_least");
  if (*at_least > range_of(quantity.metric).high) {
    (place / "at_least")
        .refuse(fmt::format("is {}, but {} is at most 1; write 80% as 0.8", *at_least,
                            to_string(quantity.metric)));
  }
  if (at_most && *at_least > *at_most) {
    (place / "at_least")
        .refuse(fmt::format("is above at_most ({}), so nothing can hold", *at_most));
  }
}

/// `quantity` and `at_most` repeat the first condition. Alone they state the simplest search: one
/// upper bound.
void resolve_search(Search& search) {
  const Place place = Place{} / "study";
  check_search_paths(search, place / "find");
  const auto [low, high] = search.between;
  require_each_non_negative({low, high}, place / "between");
  if (low > high) {
    (place / "between").refuse(fmt::format("must give the lower end first: [{}, {}]", high, low));
  }
  const std::vector<Condition> conditions = conditions_of(search);
  require_entries(conditions.size(), 1, limits::search_entries, place / "such_that");
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    check_condition(conditions[i], condition_place(search, i));
  }
  search.quantity = conditions.front().quantity;
  search.at_most = conditions.front().at_most.value_or(0);
  if (conditions.size() == 1 && !conditions.front().at_least) search.conditions.clear();
}

}  // namespace

Place condition_place(const Search& search, std::size_t index) {
  const Place place = Place{} / "study" / "such_that";
  return search.conditions.size() > 1 ? place / index : place;
}

}  // namespace scenarios

Scenario resolve(Scenario scenario) {
  scenarios::resolve_system(scenario);
  scenarios::resolve_measure(scenario);
  scenarios::resolve_run(scenario);
  scenarios::check_expected(scenario.expected);
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    scenarios::check_sweep(*sweep, scenario.measure);
  }
  if (auto* search = std::get_if<Search>(&scenario.study)) scenarios::resolve_search(*search);
  return scenario;
}

}  // namespace switchq
