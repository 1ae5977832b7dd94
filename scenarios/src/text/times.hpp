// Durations, clock times and dates, as people and programs export them.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>

namespace switchq::scenarios {

/// A time to 18 decimal places. A double holds a Unix time only to a quarter of a microsecond, so
/// times are subtracted in this form and rounded afterwards.
struct ExactTime {
  static constexpr std::int64_t parts_per_whole = 1'000'000'000'000'000'000;
  /// A sum or a difference of two such times cannot overflow.
  static constexpr std::int64_t largest = 4'000'000'000'000'000'000;

  std::int64_t whole = 0;
  /// From 0 to `parts_per_whole` − 1, also in a negative time.
  std::int64_t parts = 0;

  auto operator<=>(const ExactTime&) const = default;
  ExactTime operator+(const ExactTime& other) const;
  ExactTime operator-(const ExactTime& other) const;
  [[nodiscard]] long double value() const;
};

/// Of plain digits with at most one `decimal_mark`, such as "1700158623.97996".
std::optional<ExactTime> parse_exact(std::string_view text, char decimal_mark);

/// Empty beyond ±`ExactTime::largest`.
std::optional<ExactTime> to_exact(double value);

/// The seconds in "00:03:10", "36:00:00.5", "3:10.5" or "2 days 00:03:10". "3:10" is not taken,
/// since it may be minutes or hours.
std::optional<ExactTime> parse_duration(std::string_view text);

/// A clock time, a date, or both.
struct Timestamp {
  enum class Date {
    none,
    /// The year comes first, or the month is a word.
    certain,
    /// As in 01/02/2024, where `month` is the first number and `day` the second until the rest of
    /// the file shows which is which.
    either_order
  };

  Date date = Date::none;
  int year = 0;
  int month = 0;
  int day = 0;
  /// Seconds since midnight.
  ExactTime clock;
  bool has_seconds = false;
  /// Seconds ahead of UTC.
  std::optional<int> offset;
};

/// Takes ISO 8601 with a space or a T, 16.11.2023, 11/16/2023 6:17:03 PM, "16 Nov 2023",
/// "Thu, Nov 16, 2023", a web server's 16/Nov/2023:18:17:03 +0000, and a clock time alone.
std::optional<Timestamp> parse_timestamp(std::string_view text);

/// Seconds since 1970 in UTC, or since midnight if there is no date. Empty for a day that the
/// calendar does not have.
std::optional<ExactTime> to_seconds(const Timestamp& stamp);

/// The seconds in one of ns, us, ms, s, min, h and d, also as a word.
std::optional<long double> seconds_in(std::string_view unit);

}  // namespace switchq::scenarios
