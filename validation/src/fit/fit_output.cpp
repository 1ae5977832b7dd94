// A fit as YAML, JSON and CSV.
#include <switchq/fit.hpp>

#include <switchq/scenario_file.hpp>

#include "output/records.hpp"

namespace switchq {
namespace fitting {
namespace {

using validation::Json;

/// YAML's flow style, which is JSON without quotes around the keys that need none.
std::string flow(const Json& value) {
  if (!value.is_structured()) {
    const std::string text = validation::json_text(value);
    return text.substr(0, text.size() - 1);
  }
  std::string text;
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) text += ", ";
    if (value.is_object()) {
      const std::string& key = item.key();
      const bool is_plain =
          key.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") == std::string::npos;
      text += (is_plain && key != "null" ? key : flow(key)) + ": ";
    }
    text += flow(*item);
  }
  return value.is_object() ? "{" + text + "}" : "[" + text + "]";
}

/// A line for each key of the scenario, and of each class.
std::string yaml_of(const Json& scenario) {
  std::string text;
  for (auto member = scenario.begin(); member != scenario.end(); ++member) {
    if (member.key() != "classes") {
      text += member.key() + ": " + flow(*member) + "\n";
      continue;
    }
    text += "classes:\n";
    for (const Json& customers : *member) {
      for (auto field = customers.begin(); field != customers.end(); ++field) {
        text += (field == customers.begin() ? "  - " : "    ") + field.key() + ": " + flow(*field) +
                "\n";
      }
    }
  }
  return text;
}

Json comparison_records(const Fit& fit) {
  Json list = Json::array();
  for (const auto& [name, run] :
       {std::pair{"replay", &fit.replay}, std::pair{"fitted", &fit.fitted},
        std::pair{"poisson", &fit.poisson}}) {
    for (const Estimate& row : run->rows) {
      list.push_back({{"arrivals", name}});
      list.back().update(validation::record(run->scenario, row));
    }
  }
  return list;
}

}  // namespace
}  // namespace fitting

std::string render(const Fit& fit, Format format) {
  using namespace validation;
  if (format == Format::csv) return csv_text(fitting::comparison_records(fit));
  Json result = document(fit.fitted.scenario, {});
  if (format != Format::json) {
    return "# " + printable(fit.summary) + "\n" + fitting::yaml_of(result["scenario"]);
  }
  result["summary"] = fit.summary;
  result["poor"] = fit.is_poor;
  result["notes"] = fit.notes;
  result["results"] = fitting::comparison_records(fit);
  return json_text(result);
}

}  // namespace switchq
