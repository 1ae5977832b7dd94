#include "csv/cell_numbers.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include "text/numbers.hpp"
#include "text/times.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::string_view digits = "0123456789";

/// "1,234,567.8" without its separators. Text that has no such groups is returned as it is.
std::string ungrouped(std::string_view cell, char decimal_mark) {
  const std::size_t start = cell.starts_with('+') || cell.starts_with('-') ? 1 : 0;
  const std::size_t end = cell.find_first_not_of(digits, start);
  if (end == std::string_view::npos || end == start || end > start + 3 || cell[start] == '0') {
    return std::string(cell);
  }
  std::string plain(cell.substr(0, end));
  std::string_view rest = cell.substr(end);
  for (const std::string_view separator :
       {decimal_mark == '.' ? "," : ".", " ", "'", "\u2019", "\u00a0", "\u202f", "\u2009"}) {
    if (!rest.starts_with(separator)) continue;
    const std::size_t group = separator.size() + 3;
    while (rest.starts_with(separator) &&
           std::min(rest.find_first_not_of(digits, separator.size()), rest.size()) == group) {
      plain += rest.substr(separator.size(), 3);
      rest.remove_prefix(group);
    }
    break;
  }
  return plain.append(rest);
}

/// The common case, quickly. Up to 15 digits and their power of ten are exact as doubles, so one
/// division rounds correctly (Clinger, "How to read floating point numbers accurately", 1990).
std::optional<double> parse_short_decimal(std::string_view cell, char decimal_mark) {
  constexpr std::size_t exact_digits = 15;
  if (cell.empty() || cell.size() > exact_digits || !is_digit(cell.front())) return std::nullopt;
  std::int64_t number = 0;
  std::int64_t scale = 0;
  for (const char c : cell) {
    if (is_digit(c)) {
      number = 10 * number + (c - '0');
      scale *= 10;
    } else if (c == decimal_mark && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(number) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell, char decimal_mark) {
  if (const auto quick = parse_short_decimal(cell, decimal_mark)) return quick;
  std::optional<double> value = decimal_mark == '.' ? parse_number(cell) : std::nullopt;
  if (!value) {
    std::string plain = ungrouped(cell, decimal_mark);
    if (decimal_mark == ',') {
      if (plain.find('.') != std::string::npos) return std::nullopt;
      std::replace(plain.begin(), plain.end(), ',', '.');
    }
    value = parse_number(plain);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool is_number(std::string_view cell) { return parse_cell(cell, '.') || parse_cell(cell, ','); }

bool is_datum(std::string_view cell) {
  return is_number(cell) || parse_duration(cell) || parse_timestamp(cell);
}

}  // namespace switchq::scenarios
