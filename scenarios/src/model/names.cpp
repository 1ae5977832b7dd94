#include "model/names.hpp"

#include <array>

namespace switchq {
namespace scenarios {
namespace {

struct MetricTraits {
  std::string_view name;
  Subject subject;
  Argument argument = Argument::none;
};

/// In the order of `Metric`.
constexpr auto metric_traits = std::to_array<MetricTraits>({
    {"busy_period_lst", Subject::either, Argument::lst_point},
    {"service_cycle_lst", Subject::one_class, Argument::lst_point},
    {"switch_cycle_lst", Subject::one_class, Argument::lst_point},
    {"class_period_lst", Subject::one_class, Argument::lst_point},
    {"busy_period_mean", Subject::either},
    {"busy_period_variance", Subject::either},
    {"busy_period_cdf", Subject::system, Argument::time},
    {"traffic", Subject::one_class},
    {"idle_probability", Subject::system},
    {"switching_probability", Subject::one_class},
    {"serving_probability", Subject::one_class},
    {"mean_number", Subject::one_class},
    {"mean_sojourn", Subject::one_class},
    {"throughput", Subject::one_class},
    {"mean_volume", Subject::system},
    {"blocking_probability", Subject::either},
    {"preemption_loss_probability", Subject::either},
    {"loss_probability", Subject::either},
    {"number_pmf", Subject::one_class, Argument::number},
    {"sojourn_cdf", Subject::one_class, Argument::time},
    {"sojourn_quantile", Subject::one_class, Argument::quantile},
    {"joint_pgf", Subject::system, Argument::pgf_point},
    {"joint_pmf", Subject::system, Argument::joint_number},
    {"transient_idle_probability", Subject::system, Argument::transient_time},
    {"transient_switching_probability", Subject::one_class, Argument::transient_time},
    {"transient_serving_probability", Subject::one_class, Argument::transient_time},
    {"transient_mean_number", Subject::one_class, Argument::transient_time},
});
static_assert(metric_traits.size() == static_cast<std::size_t>(Metric::transient_mean_number) + 1);

template <class Enum>
std::string_view name_of(Enum value) {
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
    for (const MetricTraits& traits : metric_traits) all.push_back(traits.name);
    return all;
  }();
  return names;
}

template <>
const Words& names_of<Method>() {
  static const Words names = {"auto",         "transform", "markov",
                              "product_form", "brandwajn", "tikhonenko_priority"};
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
  static const Words names = {"priority", "processor_sharing"};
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

Subject subject_of(Metric metric) {
  return metric_traits.at(static_cast<std::size_t>(metric)).subject;
}

Argument argument_of(Metric metric) {
  return metric_traits.at(static_cast<std::size_t>(metric)).argument;
}

}  // namespace scenarios

std::string_view to_string(Metric metric) { return scenarios::name_of(metric); }
std::string_view to_string(Method method) { return scenarios::name_of(method); }
std::string_view to_string(SwitchRule rule) { return scenarios::name_of(rule); }
std::string_view to_string(ServiceRule rule) { return scenarios::name_of(rule); }
std::string_view to_string(Discipline discipline) { return scenarios::name_of(discipline); }
std::string_view to_string(Estimator estimator) { return scenarios::name_of(estimator); }

std::optional<Metric> metric_named(std::string_view name) { return scenarios::named<Metric>(name); }
std::optional<Method> method_named(std::string_view name) { return scenarios::named<Method>(name); }

std::string_view version() { return SWITCHQ_VERSION; }

}  // namespace switchq
