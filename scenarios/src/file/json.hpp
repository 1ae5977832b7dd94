// Pieces of JSON text, from which a scenario is written.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "limits.hpp"
#include "yaml/tree.hpp"

namespace switchq::scenarios {

/// Empty for a value that is left out of its object.
struct Json {
  std::string text;
};

using Members = std::vector<std::pair<std::string_view, Json>>;

inline Json object(const Members& members) {
  std::string text;
  for (const auto& [key, value] : members) {
    if (value.text.empty()) continue;
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", json_string(key), value.text);
  }
  return {'{' + text + '}'};
}

template <class Item, class Write>
Json array(const std::vector<Item>& items, Write write) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ", ") + write(item).text;
  return {'[' + text + ']'};
}

inline Json json(std::string_view text) { return {json_string(text)}; }

/// Doubles get the fewest digits that read back exactly.
template <class Number>
requires std::is_arithmetic_v<Number> Json json(Number number) {
  return {fmt::format("{}", number)};
}

template <class Enum>
requires std::is_enum_v<Enum> Json json(Enum value) { return json(to_string(value)); }

template <class Item>
Json json(const std::vector<Item>& items) {
  return array(items, [](const Item& item) { return json(item); });
}

template <class Value>
Json json(const std::optional<Value>& value) {
  return value ? json(*value) : Json{};
}

template <class Container>
Json unless_empty(const Container& values) {
  return values.empty() ? Json{} : json(values);
}

/// Keys added after format 1 was released are left out at their defaults, since the fingerprints
/// of stored studies are taken from this text.
template <class Value>
Json unless_default(const Value& value, const Value& usual) {
  return value == usual ? Json{} : json(value);
}

template <class Item>
Json one_or_list(const std::vector<Item>& items) {
  return items.size() == 1 ? json(items.front()) : json(items);
}

/// Whether measured data is written as the name of the array that it came from, being too long for
/// a scenario file.
inline bool goes_by_name(const std::vector<double>& values, std::string_view array_name) {
  return !array_name.empty() && values.size() > limits::list_entries;
}

inline Json list_or_name(const std::vector<double>& values, std::string_view array_name) {
  return goes_by_name(values, array_name) ? json(array_name) : unless_empty(values);
}

}  // namespace switchq::scenarios
