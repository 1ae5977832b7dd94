#include "text/times.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>

#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::int64_t seconds_per_minute = 60;
constexpr std::int64_t seconds_per_hour = 3600;
constexpr std::int64_t seconds_per_day = 86400;

/// Takes pieces off the front of a text. A piece that is not there leaves the text as it is.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return ahead < rest_.size() ? rest_[ahead] : '\0';
  }
  [[nodiscard]] std::size_t digits_ahead() const {
    std::size_t count = 0;
    while (is_digit(peek(count))) ++count;
    return count;
  }

  bool take(char wanted) {
    const bool found = rest_.starts_with(wanted);
    if (found) rest_.remove_prefix(1);
    return found;
  }

  bool take_one_of(std::string_view wanted) {
    return std::ranges::any_of(wanted, [this](char each) { return take(each); });
  }

  void skip_spaces() {
    if (!at_end() && !is_digit(peek())) rest_ = trimmed(rest_);
  }

  /// As many digits as there are, up to `most`, if that makes at least `least`.
  std::optional<std::int64_t> number(std::size_t least, std::size_t most) {
    std::uint64_t value = 0;
    std::size_t count = 0;
    for (; count < most && is_digit(peek(count)); ++count) value = 10 * value + (peek(count) - '0');
    if (count < least || value > ExactTime::largest) return std::nullopt;
    rest_.remove_prefix(count);
    return static_cast<std::int64_t>(value);
  }

  /// The digits after a decimal mark, as `ExactTime::parts`.
  std::int64_t fraction() {
    constexpr std::size_t places = 18;
    const std::size_t given = digits_ahead();
    std::int64_t parts = 0;
    for (std::size_t i = 0; i < places; ++i) parts = 10 * parts + (i < given ? rest_[i] - '0' : 0);
    rest_.remove_prefix(given);
    return parts;
  }

  /// The place among `choices` of the word ahead, which may be cut to its first `shortest` letters.
  template <std::size_t count>
  std::optional<int> word(const std::array<std::string_view, count>& choices,
                          std::size_t shortest) {
    std::size_t length = 0;
    while (is_letter(peek(length))) ++length;
    if (length < shortest) return std::nullopt;
    const std::string typed = folded(rest_.substr(0, length));
    for (std::size_t i = 0; i < count; ++i) {
      if (!choices[i].starts_with(typed)) continue;
      rest_.remove_prefix(length);
      return static_cast<int>(i);
    }
    return std::nullopt;
  }

 private:
  std::string_view rest_;
};

using namespace std::string_view_literals;

constexpr std::array month_names = {"january"sv,   "february"sv, "march"sv,    "april"sv,
                                    "may"sv,       "june"sv,     "july"sv,     "august"sv,
                                    "september"sv, "october"sv,  "november"sv, "december"sv};
constexpr std::array weekday_names = {"monday"sv, "tuesday"sv,  "wednesday"sv, "thursday"sv,
                                      "friday"sv, "saturday"sv, "sunday"sv};

/// Minutes or seconds: two digits, below 60.
std::optional<std::int64_t> sixtieths(Scanner& text) {
  const auto value = text.number(2, 2);
  return value && *value < 60 ? value : std::nullopt;
}

std::int64_t optional_fraction(Scanner& text) {
  return is_digit(text.peek(1)) && text.take_one_of(".,") ? text.fraction() : 0;
}

void skip_date_separator(Scanner& text) {
  text.take_one_of("-/.,");
  text.skip_spaces();
}

bool scan_date(Scanner& text, Timestamp& stamp) {
  if (text.word(weekday_names, 3)) skip_date_separator(text);
  const auto part = [&](std::size_t least, std::size_t most) {
    return static_cast<int>(text.number(least, most).value_or(0));
  };
  const auto month_name = [&] { return text.word(month_names, 3).value_or(-1) + 1; };
  stamp.date = Timestamp::Date::certain;

  if (text.digits_ahead() >= 4) {
    stamp.year = part(4, 4);
    text.take_one_of("-/.");
    stamp.month = is_letter(text.peek()) ? month_name() : part(1, 2);
    text.take_one_of("-/.");
    stamp.day = part(1, 2);
  } else {
    if (is_letter(text.peek())) {
      stamp.month = month_name();
      skip_date_separator(text);
      stamp.day = part(1, 2);
    } else {
      const int first = part(1, 2);
      skip_date_separator(text);
      const bool named = is_letter(text.peek());
      if (!named) stamp.date = Timestamp::Date::either_order;
      stamp.month = named ? month_name() : first;
      stamp.day = named ? first : part(1, 2);
    }
    skip_date_separator(text);
    stamp.year = part(4, 4);
  }
  return stamp.year > 0 && stamp.month > 0 && stamp.day > 0;
}

/// "18:17:03.98", "6:17 PM", or after a date "181703".
bool scan_clock(Scanner& text, Timestamp& stamp) {
  const bool has_colons = text.peek(text.digits_ahead()) == ':';
  auto hours =
      has_colons ? text.number(1, stamp.date == Timestamp::Date::none ? 6 : 2) : text.number(2, 2);
  if (has_colons && !text.take(':')) return false;
  const auto minutes = sixtieths(text);
  if (!hours || !minutes) return false;
  stamp.has_seconds = has_colons ? text.take(':') : is_digit(text.peek());
  if (stamp.has_seconds) {
    const auto seconds = text.number(2, 2);
    if (!seconds || *seconds > 60) return false;  // 60 is a leap second
    stamp.clock = {*seconds, optional_fraction(text)};
  }
  text.skip_spaces();
  if (const auto half = text.word(std::array{"am"sv, "pm"sv}, 2)) {
    if (*hours < 1 || *hours > 12) return false;
    hours = *hours % 12 + std::int64_t{12} * *half;
  }
  stamp.clock.whole += *hours * seconds_per_hour + *minutes * seconds_per_minute;
  return stamp.date == Timestamp::Date::none || stamp.clock.whole <= seconds_per_day;
}

/// Nothing, "Z", "UTC", "+01", "-0330" or "GMT+01:00".
bool scan_offset(Scanner& text, Timestamp& stamp) {
  text.skip_spaces();
  if (text.take_one_of("Zz") || text.word(std::array{"utc"sv, "gmt"sv}, 3)) stamp.offset = 0;
  const int sign = text.take('+') ? 1 : text.take('-') ? -1 : 0;
  if (sign == 0) return true;
  const auto hours = text.number(1, 2);
  const auto minutes = text.take(':') || !text.at_end() ? sixtieths(text) : 0;
  if (!hours || *hours > 23 || !minutes) return false;
  stamp.offset = sign * static_cast<int>(*hours * seconds_per_hour + *minutes * seconds_per_minute);
  return true;
}

}  // namespace

ExactTime ExactTime::operator+(const ExactTime& other) const {
  const std::int64_t carry = parts + other.parts >= parts_per_whole ? 1 : 0;
  return {whole + other.whole + carry, parts + other.parts - carry * parts_per_whole};
}

ExactTime ExactTime::operator-(const ExactTime& other) const {
  const std::int64_t borrow = parts < other.parts ? 1 : 0;
  return {whole - other.whole - borrow, parts - other.parts + borrow * parts_per_whole};
}

long double ExactTime::value() const {
  return static_cast<long double>(whole) + static_cast<long double>(parts) / parts_per_whole;
}

std::optional<ExactTime> parse_exact(std::string_view text, char decimal_mark) {
  Scanner scanner(text);
  const auto whole = scanner.number(1, 19);
  if (!whole) return std::nullopt;
  const ExactTime time{*whole, scanner.take(decimal_mark) ? scanner.fraction() : 0};
  return scanner.at_end() ? std::optional(time) : std::nullopt;
}

std::optional<ExactTime> to_exact(double value) {
  if (!(std::abs(value) <= static_cast<double>(ExactTime::largest))) return std::nullopt;
  const long double whole = std::floor(value);
  const std::int64_t parts = std::llround((value - whole) * ExactTime::parts_per_whole);
  // The sum carries a fraction that was rounded up to 1.
  return ExactTime{static_cast<std::int64_t>(whole), 0} + ExactTime{0, parts};
}

std::optional<ExactTime> parse_duration(std::string_view text) {
  Scanner scanner(text);
  auto first = scanner.number(1, 9);
  std::int64_t days = 0;
  const bool has_days = first && scanner.take(' ') && scanner.word(std::array{"days"sv}, 3);
  if (has_days) {
    days = *first;
    scanner.take(',');
    scanner.skip_spaces();
    first = scanner.number(1, 2);
  }
  if (!first || !scanner.take(':')) return std::nullopt;
  const auto second = sixtieths(scanner);
  if (!second) return std::nullopt;
  std::int64_t seconds = 60 * *first + *second;
  if (scanner.take(':')) {
    const auto third = sixtieths(scanner);
    if (!third) return std::nullopt;
    seconds = 60 * seconds + *third;
  } else if (has_days || scanner.at_end()) {
    return std::nullopt;
  }
  const ExactTime time{days * seconds_per_day + seconds, optional_fraction(scanner)};
  return scanner.at_end() ? std::optional(time) : std::nullopt;
}

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  if (all_digits(text)) return std::nullopt;
  Scanner scanner(text);
  Timestamp stamp;
  if (scanner.peek(scanner.digits_ahead()) != ':') {
    if (!scan_date(scanner, stamp)) return std::nullopt;
    if (scanner.at_end()) return stamp;
    if (!scanner.take_one_of(" Tt:,_")) return std::nullopt;
    scanner.skip_spaces();
  }
  const bool valid = scan_clock(scanner, stamp) && scan_offset(scanner, stamp) && scanner.at_end();
  return valid ? std::optional(stamp) : std::nullopt;
}

std::optional<ExactTime> to_seconds(const Timestamp& stamp) {
  namespace chrono = std::chrono;
  std::int64_t midnight = 0;
  if (stamp.date != Timestamp::Date::none) {
    const auto date = chrono::year(stamp.year) / stamp.month / stamp.day;
    if (!date.ok()) return std::nullopt;
    midnight = chrono::sys_days(date).time_since_epoch().count() * seconds_per_day;
  }
  return stamp.clock + ExactTime{midnight - stamp.offset.value_or(0), 0};
}

std::optional<long double> seconds_in(std::string_view unit) {
  static const std::array<std::pair<long double, Words>, 7> units = {{
      {1e-9L, {"ns", "nanosecond", "nanoseconds"}},
      {1e-6L, {"us", "µs", "microsecond", "microseconds"}},
      {1e-3L, {"ms", "millisecond", "milliseconds"}},
      {1, {"s", "sec", "second", "seconds"}},
      {seconds_per_minute, {"min", "minute", "minutes"}},
      {seconds_per_hour, {"h", "hour", "hours"}},
      {seconds_per_day, {"d", "day", "days"}},
  }};
  for (const auto& [seconds, names] : units) {
    if (find_word(unit, names)) return seconds;
  }
  return std::nullopt;
}

}  // namespace switchq::scenarios
