#include "csv/time_column.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>

#include "csv/cell_numbers.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::int64_t one_hour = 3600;
constexpr std::int64_t one_day = 24 * one_hour;

/// Whether a number spells a date and a clock time of our era, as 20231116181703 does.
bool spells_a_date(ExactTime number) {
  constexpr std::int64_t date_place = 1'000'000;
  const std::int64_t date = number.whole / date_place;
  if (date < 1990'00'00 || date > 2100'00'00) return false;
  const auto stamp = parse_timestamp(fmt::format("{}T{:06}", date, number.whole % date_place));
  return stamp && to_seconds(*stamp);
}

/// A spreadsheet keeps a date as the days since 1900; these are the years 2009 to 2036.
bool could_be_a_day_number(ExactTime number) {
  return number.whole >= 40'000 && number.whole < 50'000;
}

}  // namespace

ExactTime TimeColumn::read(const Table& table) {
  const std::string_view cell = table.cell(wanted_);
  if (cell.empty()) table.refuse("the time is empty; fill the cell or remove the row");
  // A number such as 2023.1116 could pass for a date, so the kind of the column is tried first.
  if (kind_ == Kind::number) {
    const char mark = all_digits(cell) ? '.' : numbers_.decimal_mark();
    if (const auto time = parse_exact(cell, mark)) return *time;
  }
  if (!is_in_seconds() && is_number(cell)) return read_number(table);
  if (const auto stamp = parse_timestamp(cell)) return read_timestamp(table, *stamp);
  // A spreadsheet cuts a date down to minutes and seconds, as in 17:03.9, so hours are required.
  if (const auto elapsed = parse_duration(cell); elapsed && std::ranges::count(cell, ':') == 2) {
    require_kind(Kind::clock, table);
    has_seconds_ = true;
    return *elapsed;
  }
  if (is_number(cell)) require_kind(Kind::number, table);
  table.refuse(in_quotes(cell) +
               " is not a time; write a number, a clock time such as 18:17:03, or a date with a "
               "four-digit year such as 2023-11-16 18:17:03.98+01:00");
}

ExactTime TimeColumn::read_number(const Table& table) {
  require_kind(Kind::number, table);
  const std::string_view cell = table.cell(wanted_);
  auto time = parse_exact(cell, all_digits(cell) ? '.' : numbers_.decimal_mark());
  if (!time) time = to_exact(numbers_.read_signed(table));
  if (!time) table.refuse(in_quotes(cell) + " is beyond the limit of 4e18; choose a larger unit");
  return *time;
}

ExactTime TimeColumn::read_timestamp(const Table& table, Timestamp stamp) {
  const bool has_date = stamp.date != Timestamp::Date::none;
  require_kind(!has_date ? Kind::clock : stamp.offset ? Kind::date_with_offset : Kind::date, table);
  has_seconds_ = has_seconds_ || stamp.has_seconds;
  if (stamp.date == Timestamp::Date::either_order && stamp.day != stamp.month) {
    if (!day_first_) day_first_ = day_comes_first(table);
    if (*day_first_) std::swap(stamp.day, stamp.month);
  }
  if (const auto seconds = to_seconds(stamp)) return *seconds;
  const char* order = !day_first_   ? ""
                      : *day_first_ ? ", with the day first as in the other rows"
                                    : ", with the month first as in the other rows";
  table.refuse(
      fmt::format("{} is no day of the calendar{}", in_quotes(table.cell(wanted_)), order));
}

void TimeColumn::require_kind(Kind kind, const Table& table) {
  if (!kind_) kind_ = kind;
  if (kind == *kind_) return;
  constexpr std::array names = {"a number", "a clock time", "a date without an offset from UTC",
                                "a date with an offset from UTC"};
  table.refuse(fmt::format("{} is {}, but the first time is {}; write them all one way",
                           in_quotes(table.cell(wanted_)), names.at(static_cast<std::size_t>(kind)),
                           names.at(static_cast<std::size_t>(*kind_))));
}

bool TimeColumn::day_comes_first(const Table& doubtful) const {
  constexpr int months = 12;
  for (Table table = doubtful;;) {
    const auto stamp = parse_timestamp(table.cell(wanted_));
    if (stamp && stamp->date == Timestamp::Date::either_order &&
        std::max(stamp->month, stamp->day) > months) {
      return stamp->month > months;
    }
    if (!table.next()) break;
  }
  doubtful.refuse(fmt::format(
      "in {}, the day and the month could be either way round, and no row settles it; write the "
      "dates as YYYY-MM-DD",
      in_quotes(doubtful.cell(wanted_))));
}

void TimeColumn::refuse_row(std::size_t index, std::string_view problem) const {
  Table table = top_;
  for (std::size_t row = 0; row <= index; ++row) table.next();
  table.refuse(fmt::format("{} {}", in_quotes(table.cell(wanted_)), problem));
}

// A fall of more than half a day is a midnight, and a rise of nearly a day is a row from just
// before it that was logged late. That reading holds only if it leaves the log about in order.
std::int64_t TimeColumn::unwrap_midnights(std::vector<ExactTime>& times) const {
  const auto is_leap = [](ExactTime from, ExactTime to) {
    return std::abs(to.whole - from.whole) > one_day / 2;
  };
  if (std::ranges::is_sorted(times) || std::ranges::max(times).whole >= one_day ||
      std::ranges::adjacent_find(times, is_leap) == times.end()) {
    return 0;
  }
  std::int64_t day = 0;
  std::int64_t first_day = 0;
  std::int64_t last_day = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    const std::int64_t step = times[i].whole + day * one_day - times[i - 1].whole;
    if (step < -one_day / 2) ++day;
    if (step > one_day - one_hour) --day;
    times[i].whole += day * one_day;
    if (times[i].whole < times[i - 1].whole - one_hour) {
      refuse_row(i, "is out of order in a log that may pass midnight; add the dates, or sort it");
    }
    first_day = std::min(first_day, day);
    last_day = std::max(last_day, day);
  }
  return last_day - first_day;
}

std::vector<std::string> TimeColumn::finish(std::vector<ExactTime>& times) const {
  std::vector<std::string> notes;
  if (kind_ == Kind::number && std::ranges::all_of(times, spells_a_date)) {
    refuse_row(0, "and the times below it may be dates; if so, write them as 20231116T181703");
  }
  if (kind_ == Kind::number && std::ranges::all_of(times, could_be_a_day_number)) {
    notes.emplace_back(
        "its times were taken as they are, but may be a spreadsheet's dates, in days");
  }
  if (kind_ != Kind::clock) return notes;
  if (!has_seconds_) notes.emplace_back("its times were read as hours and minutes");
  if (const std::int64_t midnights = unwrap_midnights(times)) {
    notes.push_back(fmt::format("its clock times were taken to pass midnight {}",
                                midnights == 1 ? "once" : fmt::format("{} times", midnights)));
  }
  return notes;
}

}  // namespace switchq::scenarios
