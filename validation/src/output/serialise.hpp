// Records as JSON and CSV text.
#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace switchq::validation {

using Json = nlohmann::ordered_json;

/// Indented, with each row on one line and numbers in their shortest exact form.
std::string json_text(const Json& document);

/// A list of records as CSV, with a column for every field that any of them has. Without records,
/// the header is that of `blank`.
std::string csv_text(const Json& records, const Json& blank = Json::object());

}  // namespace switchq::validation
