// Decimal numbers, read the same in every locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace switchq::scenarios {

/// Takes "+1", ".5", "1e6", "1_000" and "010" (ten), and YAML's and C's words for infinity and NaN.
/// Empty for anything else, and for a number that a double cannot hold.
std::optional<double> parse_number(std::string_view text);

/// The same forms, if they spell a whole number from 0 to 2^64 − 1. Exact.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// from, from + step, ... as far as `to`, worked out in decimal so that 0.1 + 2 × 0.1 is 0.3.
/// The numbers are finite, `step` leads towards `to`, and the caller has bounded the length.
std::vector<double> decimal_range(double from, double to, double step);

}  // namespace switchq::scenarios
