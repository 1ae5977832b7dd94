#include "text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

template <class Number>
std::optional<Number> parse_all(std::string_view text) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

/// In the form that `from_chars` takes.
std::string plain_spelling(std::string_view text) {
  constexpr std::string_view minus_sign = "\u2212";
  text = trimmed(text);
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char next = i + 1 < text.size() ? text[i + 1] : '\0';
    const bool groups_digits = text[i] == '_' && i > 0 && is_digit(text[i - 1]) && is_digit(next);
    const bool leading_plus = text[i] == '+' && plain.empty() && (is_digit(next) || next == '.');
    const bool yaml_word = text[i] == '.' && text.size() == i + 4 &&
                           find_word(text.substr(i), {".inf", ".nan"}).has_value();
    if (text.substr(i).starts_with(minus_sign)) {
      plain += '-';
      i += minus_sign.size() - 1;
    } else if (!groups_digits && !leading_plus && !yaml_word) {
      plain += text[i];
    }
  }
  return plain;
}

/// digits × 10^exponent, with no zero at the end of `digits`.
struct Decimal {
  std::string digits;
  int exponent = 0;
};

/// Of a finite number other than 0, in plain spelling and without its sign.
Decimal to_decimal(std::string_view plain) {
  Decimal decimal;
  const std::size_t e = plain.find_first_of("eE");
  decimal.digits = plain.substr(0, e);
  if (e != std::string_view::npos) {
    decimal.exponent = parse_all<int>(plain_spelling(plain.substr(e + 1))).value_or(0);
  }
  if (const std::size_t point = decimal.digits.find('.'); point != std::string::npos) {
    decimal.digits.erase(point, 1);
    decimal.exponent -= static_cast<int>(decimal.digits.size() - point);
  }
  for (; decimal.digits.ends_with('0'); decimal.digits.pop_back()) ++decimal.exponent;
  return decimal;
}

Decimal shortest_decimal(double value) { return to_decimal(fmt::format("{}", std::abs(value))); }

/// value ÷ 10^exponent: a whole number, which a long double holds exactly up to 19 digits.
long double in_units(double value, int exponent) {
  if (value == 0) return 0;
  const Decimal decimal = shortest_decimal(value);
  auto units = static_cast<long double>(parse_all<std::uint64_t>(decimal.digits).value_or(0));
  for (int power = exponent; power < decimal.exponent; ++power) units *= 10;
  return value < 0 ? -units : units;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (const auto value = parse_all<double>(text)) return value;
  return parse_all<double>(plain_spelling(text));
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  const std::string plain = plain_spelling(text);
  const auto value = parse_all<double>(plain);
  if (!value || !(*value >= 0 && *value < 1e20)) return std::nullopt;
  if (*value == 0) return 0;
  const Decimal decimal = to_decimal(plain);
  if (decimal.exponent < 0) return std::nullopt;
  return parse_all<std::uint64_t>(decimal.digits + std::string(decimal.exponent, '0'));
}

std::vector<double> decimal_range(double from, double to, double step) {
  int exponent = shortest_decimal(step).exponent;
  if (from != 0) exponent = std::min(exponent, shortest_decimal(from).exponent);
  const long double first = in_units(from, exponent);
  const long double stride = in_units(step, exponent);
  const auto value_at = [&](long long steps) {
    const long double units = first + static_cast<long double>(steps) * stride;
    return parse_all<double>(fmt::format("{:.0f}e{}", units, exponent)).value_or(to);
  };

  const long long nearest_to_end = std::llround((to - from) / step);
  std::vector<double> values = {from};
  for (long long i = 1; i <= nearest_to_end; ++i) values.push_back(value_at(i));
  // A step such as 0.3333333333333334 was meant to reach the end.
  const double steps_beyond = (values.back() - to) / step;
  if (std::abs(steps_beyond) <= 1e-9) {
    values.back() = to;
  } else if (steps_beyond > 0) {
    values.pop_back();
  }
  return values;
}

}  // namespace switchq::scenarios
