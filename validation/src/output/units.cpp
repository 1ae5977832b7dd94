#include "output/units.hpp"

#include <algorithm>
#include <initializer_list>

#include "internal/text.hpp"

namespace switchq::validation {
namespace {

using scenarios::Argument;
using scenarios::Dimension;

bool is_among(std::string_view key, std::initializer_list<std::string_view> keys) {
  return std::ranges::count(keys, key) > 0;
}

}  // namespace

std::string unit_of(const Scenario& scenario, Dimension dimension) {
  const std::string& time = scenario.units.time;
  switch (dimension) {
    case Dimension::time:
      return time;
    case Dimension::squared_time:
      return time.empty() ? "" : time + "²";
    case Dimension::rate:
      return time.empty() ? "" : "per " + time;
    case Dimension::volume:
      return scenario.units.volume;
    case Dimension::probability:
    case Dimension::number:
      break;
  }
  return "";
}

std::string unit_of(const Scenario& scenario, Metric metric) {
  return unit_of(scenario, scenarios::traits_of(metric).dimension);
}

std::string unit_of_argument(const Scenario& scenario, Metric metric) {
  switch (scenarios::traits_of(metric).argument) {
    case Argument::time:
    case Argument::transient_time:
      return unit_of(scenario, Dimension::time);
    case Argument::lst_point:
      return unit_of(scenario, Dimension::rate);
    case Argument::volume:
      return unit_of(scenario, Dimension::volume);
    case Argument::none:
    case Argument::quantile:
    case Argument::number:
    case Argument::pgf_point:
    case Argument::joint_number:
    case Argument::number_and_volume:
    case Argument::transient_pgf_point:
    case Argument::transient_joint_number:
      break;
  }
  return "";
}

std::string unit_of_path(const Scenario& scenario, std::string_view path) {
  std::string key = last_key(path);
  // These parameters have the unit of their distribution.
  if (is_among(key, {"mean", "sd", "value", "min", "max", "mode", "scale"})) {
    key = last_key(path.substr(0, path.rfind('.')));
  }
  if (is_among(key, {"volume", "volume_limit", "volume_threshold"})) return scenario.units.volume;
  if (is_among(key, {"service", "switchover", "patience", "gap"}) &&
      !path.starts_with("preemption")) {
    return scenario.units.time;
  }
  return key == "arrival_rate" ? unit_of(scenario, Dimension::rate) : "";
}

std::string last_key(std::string_view path) {
  return scenarios::folded(path.substr(path.rfind('.') + 1));
}

std::string with_unit(const std::string& amount, const std::string& unit) {
  return unit.empty() || amount.empty() ? amount : amount + " " + unit;
}

std::string titled(const std::string& title, const std::string& unit) {
  return unit.empty() ? title : title + " (" + unit + ")";
}

}  // namespace switchq::validation
