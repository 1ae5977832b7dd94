// Reads the options of a command from text.
#include <switchq/commands.hpp>

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/metrics.hpp"
#include "internal/options.hpp"

namespace switchq {
namespace {

Method parse_method(std::string_view name) {
  if (const auto method = method_named(name)) return *method;
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(Method::mean_admission); ++i) {
    const auto method = static_cast<Method>(i);
    names.push_back(fmt::format("{}{}", to_string(method),
                                is_approximation(method) ? " (an approximation)" : ""));
  }
  throw InputError(
      fmt::format("--method: unknown method \"{}\"; use {}", name, fmt::join(names, ", ")));
}

Metric parse_metric(std::string_view name) {
  while (name.starts_with(' ')) name.remove_prefix(1);
  while (name.ends_with(' ')) name.remove_suffix(1);
  if (const auto metric = metric_named(name)) return *metric;
  std::vector<std::string_view> names;
  for (const Metric metric : scenarios::all_metrics()) names.push_back(to_string(metric));
  throw InputError(
      fmt::format("--metrics: unknown metric \"{}\"; use {}", name, fmt::join(names, ", ")));
}

void add_metrics(std::vector<Metric>& metrics, std::string_view list) {
  if (list.find_first_not_of(',') == std::string_view::npos) {
    throw InputError("--metrics: the value is empty");
  }
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    if (end > start) metrics.push_back(parse_metric(list.substr(start, end - start)));
    start = end + 1;
  }
}

EngineChoice parse_engine(std::string_view name) {
  if (name == "auto") return EngineChoice::automatic;
  if (name == "scalar") return EngineChoice::scalar;
  throw InputError(fmt::format("--engine: unknown engine \"{}\"; use auto or scalar", name));
}

}  // namespace

void set_option(CommandOptions& options, std::string_view name, std::string_view value) {
  if (value.empty()) throw InputError(fmt::format("--{}: the value is empty", name));
  if (name == "threads") {
    options.threads = scenarios::parse_count("--threads", value, 0, 4096);
  } else if (name == "engine") {
    options.engine = parse_engine(value);
  } else if (name == "method") {
    options.method = parse_method(value);
  } else if (name == "metrics") {
    add_metrics(options.metrics, value);
  } else if (name == "out") {
    options.out = value;
  } else {
    throw InputError(fmt::format("unknown option \"{}\"", name));
  }
}

}  // namespace switchq
