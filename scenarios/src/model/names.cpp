#include "model/names.hpp"

#include "internal/metrics.hpp"

namespace switchq {
namespace scenarios {
namespace {

template <class Enum>
std::string_view word_for(Enum value) {
  return names_of<Enum>().at(static_cast<std::size_t>(value));
}

template <class Enum>
std::optional<Enum> named(std::string_view name) {
  const auto index = find_word(name, names_of<Enum>());
  if (!index) return std::nullopt;
  return static_cast<Enum>(*index);
}

}  // namespace

template <>
const Words& names_of<Metric>() {
  static const Words names = [] {
    Words all;
    for (const Metric metric : all_metrics()) all.push_back(traits_of(metric).name);
    return all;
  }();
  return names;
}

template <>
const Words& names_of<Method>() {
  static const Words names = {
      "auto",      "transform",           "markov",           "product_form",
      "brandwajn", "tikhonenko_priority", "matrix_transform", "mean_admission"};
  return names;
}

template <>
const Words& names_of<SwitchRule>() {
  static const Words names = {"resume", "repeat"};
  return names;
}

template <>
const Words& names_of<ServiceRule>() {
  static const Words names = {"resume", "repeat", "repeat_identical", "loss", "none"};
  return names;
}

template <>
const Words& names_of<Discipline>() {
  static const Words names = {"priority", "processor_sharing", "fifo"};
  return names;
}

template <>
const Words& names_of<IdleRule>() {
  static const Words names = {"reset", "stay", "switch_to"};
  return names;
}

template <>
const Words& names_of<Goal>() {
  static const Words names = {"smallest", "largest"};
  return names;
}

template <>
const Words& names_of<Estimator>() {
  static const Words names = {"auto", "direct", "rare_event"};
  return names;
}

Words class_names(const std::vector<CustomerClass>& classes) {
  Words names;
  for (const CustomerClass& customers : classes) names.emplace_back(customers.name);
  return names;
}

std::optional<std::size_t> find_class(std::string_view word, const Words& names) {
  if (const auto index = find_word(word, names)) return index;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (trimmed(word) == std::to_string(i + 1)) return i;
  }
  return std::nullopt;
}

std::string unknown_class(std::string_view word, const Words& names) {
  return "unknown class " + in_quotes(word) + "; " + suggestion(word, names);
}

}  // namespace scenarios

std::string_view to_string(Metric metric) { return scenarios::word_for(metric); }
std::string_view to_string(Method method) { return scenarios::word_for(method); }
std::string_view to_string(SwitchRule rule) { return scenarios::word_for(rule); }
std::string_view to_string(ServiceRule rule) { return scenarios::word_for(rule); }
std::string_view to_string(Discipline discipline) { return scenarios::word_for(discipline); }
std::string_view to_string(IdleRule rule) { return scenarios::word_for(rule); }
std::string_view to_string(Goal goal) { return scenarios::word_for(goal); }
std::string_view to_string(Estimator estimator) { return scenarios::word_for(estimator); }

std::optional<Metric> metric_named(std::string_view name) { return scenarios::named<Metric>(name); }
std::optional<Method> method_named(std::string_view name) { return scenarios::named<Method>(name); }

std::string_view version() { return SWITCHQ_VERSION; }

}  // namespace switchq
