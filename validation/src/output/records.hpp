// Result rows as named fields, from which both JSON and CSV are written.
#pragma once

#include <string>

#include <nlohmann/json.hpp>

#include <switchq/validate.hpp>

namespace switchq::validation {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json record(const Scenario& scenario, const Computed& row);
Json record(const Scenario& scenario, const Estimate& row);
Json record(const Scenario& scenario, const Compared& row);
Json record(const Scenario& scenario, const Identity& identity);

template <class Row>
Json records(const Scenario& scenario, const std::vector<Row>& rows) {
  Json list = Json::array();
  for (const Row& row : rows) list.push_back(record(scenario, row));
  return list;
}

/// `format`, `scenario` and `run`: what every JSON result starts with. `estimator` is empty if
/// nothing was simulated.
Json document(const Scenario& scenario, std::uint64_t arrivals, double seconds,
              std::string_view estimator);

/// Indented, with each row on one line and numbers in their shortest exact form.
std::string json_text(const Json& document);

/// A list of records as CSV, with a column for every field that any of them has. Without records,
/// the header is that of `blank`.
std::string csv_text(const Json& records, const Json& blank = Json::object());

}  // namespace switchq::validation
