#include "output/serialise.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <switchq/output.hpp>

namespace switchq::validation {
namespace {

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
