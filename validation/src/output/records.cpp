#include "output/records.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <switchq/output.hpp>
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

std::string scalar_text(const Json& value) {
  if (value.is_number_float()) {
    const auto real = value.get<double>();
    return std::isfinite(real) ? fmt::format("{}", real) : "null";
  }
  // JSON lets some control characters through unless all of Unicode is escaped.
  const auto* text = value.get_ptr<const std::string*>();
  const bool escape_all = text != nullptr && printable(*text) != *text;
  return value.dump(-1, ' ', escape_all, Json::error_handler_t::replace);
}

/// Whether a list of objects, such as rows or classes, lies at or directly inside the value.
bool spans_lines(const Json& value) {
  const auto is_table = [](const Json& list) {
    return list.is_array() && !list.empty() && list.front().is_object();
  };
  return is_table(value) ||
         (value.is_object() && std::any_of(value.begin(), value.end(), is_table));
}

void append_json(std::string& out, const Json& value, std::size_t indent, bool multiline) {
  if (!value.is_structured()) {
    out += scalar_text(value);
    return;
  }
  out += value.is_object() ? '{' : '[';
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) out += multiline ? "," : ", ";
    if (multiline) out.append("\n").append(indent + 2, ' ');
    if (value.is_object()) out += scalar_text(item.key()) + ": ";
    append_json(out, *item, indent + 2, multiline && spans_lines(*item));
  }
  if (multiline) out.append("\n").append(indent, ' ');
  out += value.is_object() ? '}' : ']';
}

std::string csv_string(std::string_view raw) {
  std::string text = printable(raw);
  // A spreadsheet takes these for the start of a formula, and an apostrophe for the mark of text.
  const auto first = text.find_first_not_of(' ');
  if (first != std::string::npos && text.find_first_of("=+-@") == first) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_cell(const Json& value) {
  if (value.is_string()) return csv_string(value.get_ref<const std::string&>());
  std::string text;
  append_json(text, value, 0, false);
  if (text == "null") return "";
  return value.is_structured() ? csv_string(text) : text;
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

Json document(const Scenario& scenario, std::uint64_t arrivals, double seconds,
              std::string_view estimator) {
  Json result;
  result["format"] = 1;
  result["scenario"] = Json::parse(to_json(scenario));
  Json& run = result["run"];
  run["version"] = version();
  run["seed"] = scenario.run.seed;
  run["arrivals"] = arrivals;
  run["seconds"] = seconds;
  run["estimator"] = text_or_null(estimator);
  return result;
}

std::string json_text(const Json& document) {
  std::string text;
  append_json(text, document, 0, true);
  return text + '\n';
}

std::string csv_text(const Json& records, const Json& blank) {
  std::vector<std::string> columns;
  const auto add_columns = [&](const Json& fields) {
    for (auto field = fields.begin(); field != fields.end(); ++field) {
      if (std::ranges::count(columns, field.key()) == 0) columns.push_back(field.key());
    }
  };
  if (records.empty()) add_columns(blank);
  for (const Json& fields : records) add_columns(fields);

  std::string text;
  const auto add_line = [&](const auto& cell_in) {
    for (const std::string& column : columns) {
      text += cell_in(column) + (&column == &columns.back() ? '\n' : ',');
    }
  };
  add_line(csv_string);
  for (const Json& fields : records) {
    add_line([&](const std::string& column) {
      return fields.contains(column) ? csv_cell(fields[column]) : std::string();
    });
  }
  return text;
}

}  // namespace switchq::validation
