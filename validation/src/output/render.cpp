// What each command prints, in each format.
#include <switchq/output.hpp>

#include <switchq/scenario_file.hpp>

#include "output/overview.hpp"
#include "output/records.hpp"
#include "output/row_tables.hpp"
#include "output/text.hpp"
#include "output/words.hpp"

namespace switchq {
namespace validation {
namespace {

bool is_text(Format format) { return format == Format::text || format == Format::full_text; }

Json simulation_document(const Scenario& scenario, const Simulation& simulation) {
  Json result = document(scenario, {simulation.arrivals, simulation.seconds, simulation.estimator,
                                    simulation.engine, simulation.threads, simulation.ranks});
  result["run"]["ending"] = ending_name(simulation.ending);
  return result;
}

Json validation_document(const Validation& validation) {
  const Scenario& scenario = validation.scenario;
  Json result = {{"format", 1}};
  if (!validation.file.empty()) result["file"] = validation.file;
  result["verdict"] = to_string(validation.verdict);
  result["reason"] = validation.reason;
  result.update(simulation_document(scenario, validation.simulation));
  if (validation.reference) result["reference"] = Json::parse(to_json(*validation.reference));
  result["notes"] = notes_of(validation);
  result["identities"] = records(scenario, validation.identities);
  result["results"] = records(scenario, validation.rows);
  return result;
}

std::string validations_csv(const std::vector<Validation>& validations) {
  Json rows = Json::array();
  for (const Validation& each : validations) {
    for (const Compared& row : each.rows) {
      Json& fields = rows.emplace_back(Json::object());
      if (validations.size() > 1) fields["file"] = label(each);
      fields.update(record(each.scenario, row));
    }
  }
  return csv_text(rows, record({}, Compared{}));
}

Json class_records(const Scenario& scenario, const Overview& overview) {
  Json list = Json::array();
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const ClassOverview& facts = overview.classes[k];
    Json& fields = list.emplace_back();
    fields["class"] = scenario.classes[k].name;
    fields["mean_service"] = facts.mean_service;
    fields["mean_switchover"] = mean(scenario.classes[k].switchover);
    fields["mean_volume"] = mean(scenario.classes[k].volume);
    fields["load"] = facts.load;
    fields["traffic"] = or_null(facts.traffic);
    fields["stability"] = stability_name(facts.stability);
    fields["mean_arrival_rate"] = facts.arrival_rate;
  }
  return list;
}

Json method_records(const Overview& overview) {
  Json list = Json::array();
  for (const Applicability& each : overview.methods) {
    Json& fields = list.emplace_back();
    fields["method"] = to_string(each.method);
    fields["applies"] = each.applies;
    fields["approximation"] = is_approximation(each.method);
    fields["reason"] = each.reason;
  }
  return list;
}

Json event_record(const Scenario& scenario, const TraceEvent& event) {
  const auto only_if = [](bool condition, Json value) {
    return condition ? std::move(value) : Json();
  };
  const bool arrival = event.kind == EventKind::admitted || event.kind == EventKind::refused;
  Json fields;
  fields["time"] = event.time;
  fields["event"] = to_string(event.kind);
  fields["class"] =
      event.customer_class ? Json(scenario.classes.at(*event.customer_class).name) : Json();
  fields["customer"] = only_if(event.customer != 0, event.customer);
  fields["work_left"] = only_if(!arrival && event.kind != EventKind::idle, event.amount);
  fields["volume"] = only_if(arrival, event.amount);
  fields["held_volume"] = event.held_volume;
  for (std::size_t k = 0; k < event.present.size(); ++k) {
    fields["present_" + scenario.classes.at(k).name] = event.present[k];
  }
  return fields;
}

}  // namespace
}  // namespace validation

std::string render(const Scenario& scenario, const Solution& solution, double seconds,
                   Format format) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  if (is_text(format)) return text(resolved, solution, format == Format::full_text);
  Json rows = records(resolved, solution.rows);
  if (format == Format::csv) return csv_text(rows, record({}, Computed{}));
  Json result = document(resolved, {.seconds = seconds});
  result["notes"] = notes_of(resolved, solution.notes);
  result["results"] = std::move(rows);
  return json_text(result);
}

std::string render(const Scenario& scenario, const Simulation& simulation, Format format) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  if (is_text(format)) return text(resolved, simulation, format == Format::full_text);
  Json rows = records(resolved, simulation.rows);
  if (format == Format::csv) return csv_text(rows, record({}, Estimate{}));
  Json result = simulation_document(resolved, simulation);
  result["notes"] = notes_of(resolved, simulation.notes);
  result["results"] = std::move(rows);
  return json_text(result);
}

std::string render(const std::vector<Validation>& validations, Format format) {
  using namespace validation;
  if (is_text(format)) return text(validations, format == Format::full_text);
  if (format == Format::csv) return validations_csv(validations);
  if (validations.size() == 1) return json_text(validation_document(validations.front()));
  Json result = {{"format", 1}};
  result["verdict"] = to_string(overall_verdict(validations));
  result["reason"] = summary_in_words(validations);
  Json& list = result["validations"] = Json::array();
  for (const Validation& each : validations) list.push_back(validation_document(each));
  return json_text(result);
}

std::string describe(const Scenario& scenario, Format format) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  const Overview overview = overview_of(resolved);
  if (is_text(format)) return overview_text(resolved, overview);
  if (format == Format::csv) return csv_text(class_records(resolved, overview));
  Json result = document(resolved, {});
  result["classes"] = class_records(resolved, overview);
  result["methods"] = method_records(overview);
  result["notes"] = notes_of(resolved, overview.advice);
  result["results"] = records(resolved, overview.traffic_rows);
  return json_text(result);
}

std::string trace_csv(const Scenario& scenario, const std::vector<TraceEvent>& events) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  Json rows = Json::array();
  for (const TraceEvent& event : events) rows.push_back(event_record(resolved, event));
  return csv_text(rows, event_record(resolved, {}));
}

}  // namespace switchq
