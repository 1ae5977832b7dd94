#include "output/numerals.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace switchq::validation {
namespace {

constexpr int most_digits = 12;

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// "1e-07" as "1e-7", "1e+20" as "1e20".
std::string short_exponent(const std::string& text) {
  const auto e = text.find('e');
  if (e == std::string::npos) return text;
  return fmt::format("{}e{}", text.substr(0, e), std::stoi(text.substr(e + 1)));
}

}  // namespace

std::string number(double value, int digits) {
  if (std::isinf(value)) return "infinite";
  const bool whole = std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e6;
  return whole ? fmt::format("{:.0f}", value)
               : short_exponent(fmt::format("{:.{}g}", value, digits));
}

std::string rounded(double value, double error) {
  if (value == 0 || !std::isfinite(value) || !std::isfinite(error)) return number(value, 3);
  if (error <= 0) return number(value, most_digits);
  const int exponent = exponent_of(value);
  const int digits = std::max(exponent - exponent_of(error) + 2, 2);
  if (digits >= most_digits) return number(value, most_digits);
  if (exponent < -4 || exponent > 8)
    return short_exponent(fmt::format("{:.{}e}", value, digits - 1));
  return fmt::format("{:.{}f}", value, std::max(digits - 1 - exponent, 0));
}

std::string interval_in_words(Interval interval) {
  const double half = (interval.high - interval.low) / 2;
  return fmt::format("[{}, {}]", rounded(interval.low, half), rounded(interval.high, half));
}

std::string percent(double share) {
  if (share <= 0 || !std::isfinite(share)) return number(share) + "%";
  const double step = std::pow(10, exponent_of(share) - 1);
  return number(100 * step * std::ceil(share / step), 2) + "%";
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  std::string digits = std::to_string(count);
  for (auto end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  if (count == 1) return fmt::format("1 {}", one);
  return many.empty() ? fmt::format("{} {}s", digits, one) : fmt::format("{} {}", digits, many);
}

}  // namespace switchq::validation
