#include "output/records.hpp"

#include <switchq/scenario_file.hpp>

#include "output/words.hpp"

namespace switchq::validation {
namespace {

Json text_or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

Json class_name(const Scenario& scenario, std::optional<std::size_t> index) {
  return index ? Json(scenario.classes.at(*index).name) : Json();
}

Json quantity_fields(const Scenario& scenario, const Quantity& quantity) {
  Json fields;
  fields["metric"] = to_string(quantity.metric);
  fields["class"] = class_name(scenario, quantity.customer_class);
  Json& at = fields["at"];
  if (const auto* point = std::get_if<double>(&quantity.at)) at = *point;
  if (const auto* points = std::get_if<std::vector<double>>(&quantity.at)) at = *points;
  return fields;
}

void add_estimate(Json& fields, const Estimate& row) {
  const auto if_estimated = [&](Json value) { return row.value ? std::move(value) : Json(); };
  fields["value"] = or_null(row.value);
  fields["std_error"] = if_estimated(row.std_error);
  fields["ci_low"] = if_estimated(row.interval.low);
  fields["ci_high"] = if_estimated(row.interval.high);
  fields["reliable"] = if_estimated(row.reliable);
}

void add_method(Json& fields, const Computed& row) {
  fields["method"] = row.method == Method::automatic ? Json() : Json(to_string(row.method));
  fields["error_estimate"] = row.value ? Json(row.error_estimate) : Json();
}

void add_checked_value(Json& fields, const CheckedValue& check) {
  fields["expected"] = check.expected.value;
  fields["tolerance"] = check.expected.tolerance;
  fields["misprint"] = check.expected.misprint;
  fields["expected_verdict"] = to_string(check.verdict);
}

}  // namespace

Json record(const Scenario& scenario, const Computed& row) {
  Json fields = quantity_fields(scenario, row.quantity);
  fields["value"] = or_null(row.value);
  add_method(fields, row);
  fields["note"] = text_or_null(note_of(row));
  return fields;
}

Json record(const Scenario& scenario, const Estimate& row) {
  Json fields = quantity_fields(scenario, row.quantity);
  add_estimate(fields, row);
  fields["note"] = text_or_null(row.note);
  return fields;
}

Json record(const Scenario& scenario, const Compared& row) {
  Json fields = quantity_fields(scenario, row.quantity);
  add_estimate(fields, row.estimate.value_or(Estimate{}));
  const Computed exact = row.exact.value_or(Computed{});
  fields["exact"] = or_null(exact.value);
  add_method(fields, exact);
  fields["verdict"] = to_string(row.verdict);
  fields["discrepancy"] = or_null(row.discrepancy);
  const std::string note = note_of(row);
  fields["note"] = row.estimate || !note.empty() ? text_or_null(note) : Json("not simulated");
  for (const CheckedValue& check : row.expected) {
    const bool first = &check == &row.expected.front();
    add_checked_value(first ? fields : fields["also_expected"].emplace_back(), check);
  }
  return fields;
}

Json record(const Scenario& scenario, const Identity& identity) {
  Json fields;
  fields["law"] = to_string(identity.law);
  fields["class"] = class_name(scenario, identity.customer_class);
  fields["left"] = identity.left;
  fields["right"] = identity.right;
  fields["allowed"] = identity.allowed;
  fields["verdict"] = to_string(identity.verdict);
  return fields;
}

Json document(const Scenario& scenario, const Work& work) {
  Json result;
  result["format"] = 1;
  result["scenario"] = Json::parse(to_json(scenario));
  Json& run = result["run"];
  run["version"] = version();
  run["seed"] = scenario.run.seed;
  run["arrivals"] = work.arrivals;
  run["seconds"] = work.seconds;
  run["estimator"] = text_or_null(work.estimator);
  run["engine"] = text_or_null(work.engine);
  run["threads"] = work.threads;
  run["ranks"] = work.ranks;
  return result;
}

}  // namespace switchq::validation
