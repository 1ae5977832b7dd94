#include "model/resolve.hpp"

#include <limits>
#include <set>

#include <fmt/format.h>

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

void check_search(const Search& search) {
  const Place place = Place{} / "study";
  if (search.find.empty()) (place / "find").refuse("must name a value, such as volume_limit");
  const auto [low, high] = search.between;
  require_each_non_negative({low, high}, place / "between");
  if (low > high) {
    (place / "between").refuse(fmt::format("must give the lower end first: [{}, {}]", high, low));
  }
  require_finite_from_zero(search.at_most, place / "such_that" / "at_most");
}

}  // namespace
}  // namespace scenarios

Scenario resolve(Scenario scenario) {
  scenarios::resolve_system(scenario);
  scenarios::resolve_measure(scenario);
  scenarios::resolve_run(scenario);
  scenarios::check_expected(scenario.expected);
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    scenarios::check_sweep(*sweep, scenario.measure);
  }
  if (const auto* search = std::get_if<Search>(&scenario.study)) scenarios::check_search(*search);
  return scenario;
}

}  // namespace switchq
