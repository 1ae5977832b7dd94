#include "file/field.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "text/numbers.hpp"

namespace switchq::scenarios {
namespace {

using Kind = Node::Kind;

std::string_view number_advice(std::string_view text) {
  text = trimmed(text);
  if (text.empty()) return "";
  if (text.find_first_not_of("0123456789./ ") == std::string_view::npos &&
      text.find('/') != std::string_view::npos) {
    return "; write a fraction as a decimal number, or give a mean instead of a rate";
  }
  if (text.find_first_not_of("0123456789.:") == std::string_view::npos &&
      text.find(':') != std::string_view::npos) {
    return "; only a time can be a duration, and then with hours, as in 00:03:10";
  }
  if (text.find_first_not_of("0123456789.,eE+- ") != std::string_view::npos) {
    return is_digit(text.front()) ? "; write a plain decimal number, without a unit" : "";
  }
  if (text.find(',') != std::string_view::npos) {
    return "; a decimal comma or a thousands separator is not read: write 0.5 or 1500, and a list "
           "as [1, 2]";
  }
  if (text.find_first_of("eE") != std::string_view::npos) return "; is its exponent out of range?";
  return "";
}

std::string key_advice(std::string_view key, const Words& keys) {
  if (parse_number(key)) return "if a decimal comma has split a number, write a decimal point";
  if (key.find_first_of(":=") != std::string_view::npos)
    return "write a colon and a space after a key";
  return suggestion(key, keys);
}

std::string unknown_key(std::string_view key, const Words& keys) {
  return fmt::format("unknown key {}; {}", in_quotes(key), key_advice(key, keys));
}

}  // namespace

void Field::refuse_as_not(std::string_view what) const {
  const std::string found = node_->is(Kind::scalar) ? in_quotes(node_->text)
                            : node_->is(Kind::list) ? "a list"
                            : node_->is(Kind::map)  ? "a map"
                                                    : "empty";
  const std::string_view advice = what.ends_with("number") ? number_advice(node_->text) : "";
  refuse(fmt::format("must be {}, not {}{}", what, found, advice));
}

std::string Field::text() const {
  if (!node_->is(Kind::scalar)) refuse_as_not("text");
  return std::string(trimmed(node_->text));
}

double Field::number() const {
  const auto value = parse_number(node_->text);
  if (!value) refuse_as_not("a number");
  return *value == 0 ? 0 : *value;  // no negative zero
}

std::uint64_t Field::count(std::uint64_t most) const {
  const auto value = parse_count(node_->text);
  if (value && *value <= most) return *value;
  const auto number = parse_number(node_->text);
  if (!number) refuse_as_not("a whole number");
  const std::string typed = printable(text());
  if (*number < 0) refuse(fmt::format("must not be negative, but is {}", typed));
  if (*number >= static_cast<double>(most))
    refuse(fmt::format("is {}; the limit is {}", typed, most));
  refuse(fmt::format("must be a whole number, not {}", typed));
}

std::int64_t Field::integer(std::int64_t most) const {
  const std::string typed = text();
  const bool negative = typed.starts_with('-');
  const auto size = parse_count(std::string_view(typed).substr(negative ? 1 : 0));
  if (!size || *size > static_cast<std::uint64_t>(most)) {
    refuse_as_not(fmt::format("a whole number within ±{}", most));
  }
  return static_cast<std::int64_t>(*size) * (negative ? -1 : 1);
}

bool Field::flag() const {
  const auto index = find_word(node_->text, {"false", "true", "no", "yes"});
  if (!index) refuse_as_not("true or false");
  return *index % 2 == 1;
}

std::size_t Field::one_of(const Words& choices) const {
  const std::string word = text();
  if (const auto index = find_word(word, choices)) return *index;
  refuse(fmt::format("cannot be {}; {}", in_quotes(word), suggestion(word, choices)));
}

std::vector<Field> Field::items() const {
  if (!node_->is(Kind::list)) return {*this};
  std::vector<Field> fields;
  fields.reserve(node_->items.size());
  for (const NodePtr& item : node_->items) fields.emplace_back(*item, place_ / fields.size());
  return fields;
}

std::vector<double> Field::numbers() const {
  std::vector<double> values;
  for (const Field& item : items()) values.push_back(item.number());
  return values;
}

std::vector<std::vector<double>> Field::rows_of_numbers() const {
  std::vector<std::vector<double>> rows;
  for (const Field& item : items()) {
    if (!item.node().is(Kind::list)) item.refuse_as_not("a list, as in [[0, 1], [1, 0]]");
    rows.push_back(item.numbers());
  }
  return rows;
}

std::vector<Metric> Field::metrics() const {
  std::vector<Metric> metrics;
  for (const Field& item : items()) {
    const auto metric = item.choice<Metric>();
    if (std::count(metrics.begin(), metrics.end(), metric) == 0) metrics.push_back(metric);
  }
  return metrics;
}

std::vector<std::pair<std::string, Field>> Field::entries() const {
  if (!node_->is(Kind::map)) refuse_as_not("a map of keys and values");
  std::vector<std::pair<std::string, Field>> fields;
  for (const Entry& entry : node_->entries) {
    if (entry.value->is(Kind::null)) continue;
    fields.emplace_back(entry.key, Field(*entry.value, place_ / entry.key));
  }
  return fields;
}

Record::Record(Field field, Words keys)
    : field_(std::move(field)), keys_(std::move(keys)), values_(keys_.size()) {
  if (!field_.node().is(Kind::map)) field_.refuse_as_not("a map of keys and values");
  for (const Entry& entry : field_.node().entries) {
    const auto index = find_word(entry.key, keys_);
    if (!index) place().refuse_key(entry.key, unknown_key(entry.key, keys_));
    if (values_[*index]) {
      place().refuse_key(entry.key, fmt::format("duplicate key {}", in_quotes(keys_[*index])));
    }
    values_[*index] = entry.value.get();
  }
}

std::optional<Field> Record::find(std::string_view key) const {
  const Node* value = values_.at(std::find(keys_.begin(), keys_.end(), key) - keys_.begin());
  if (!value || value->is(Kind::null)) return std::nullopt;
  return Field(*value, place() / key);
}

Field Record::operator[](std::string_view key) const {
  auto field = find(key);
  if (!field) place().refuse_key(key, fmt::format("\"{}\" is missing", key));
  return *std::move(field);
}

std::string_view Record::one_key_of(const Words& alternatives) const {
  std::string_view given;
  std::string all;
  for (const std::string_view key : alternatives) {
    all += (all.empty() ? "" : " or ") + in_quotes(key);
    if (!find(key)) continue;
    if (!given.empty()) {
      place().refuse_key(key, fmt::format(R"(give "{}" or "{}", not both)", given, key));
    }
    given = key;
  }
  if (given.empty()) place().refuse("needs " + all);
  return given;
}

}  // namespace switchq::scenarios
