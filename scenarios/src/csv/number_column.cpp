#include "csv/number_column.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "csv/cell_numbers.hpp"
#include "limits.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

/// The mark under which alone the cell is a number, or 0.
char only_decimal_mark(std::string_view cell) {
  const bool with_point = parse_cell(cell, '.').has_value();
  const bool with_comma = parse_cell(cell, ',').has_value();
  return with_point == with_comma ? '\0' : with_point ? '.' : ',';
}

/// Whether the row has a number such as 0.472 with this mark. A date or a version can look like
/// 12.03 or 1.5, so other cells tell nothing about another column.
bool has_fraction(const Words& row, char mark) {
  return std::ranges::any_of(row, [mark](std::string_view cell) {
    return cell.size() > 2 && cell[0] == '0' && cell[1] == mark && all_digits(cell.substr(2));
  });
}

/// The first cell that reads in only one way decides. Failing that, every mark is followed by three
/// digits, as in 1,234, and the delimiter tells what is usual: a decimal comma with semicolons, and
/// a decimal point otherwise. The unusual mark may well part thousands, and is refused unless the
/// fractions in the other columns all have it.
char find_decimal_mark(Table table, std::size_t wanted) {
  const char usual = table.delimiter() == ';' ? ',' : '.';
  const char unusual = usual == ',' ? '.' : ',';
  std::optional<Table> doubtful;
  bool usual_elsewhere = false;
  bool unusual_elsewhere = false;
  while (table.next()) {
    const std::string_view cell = table.cell(wanted);
    if (cell.empty()) continue;
    usual_elsewhere = usual_elsewhere || has_fraction(table.row(), usual);
    unusual_elsewhere = unusual_elsewhere || has_fraction(table.row(), unusual);
    if (all_digits(cell)) continue;
    if (const char mark = only_decimal_mark(cell)) return mark;
    if (!doubtful && cell.find(unusual) != std::string_view::npos && is_number(cell)) {
      doubtful = table;
    }
  }
  if (!doubtful) return usual;
  if (unusual_elsewhere && !usual_elsewhere) return unusual;
  doubtful->refuse(fmt::format(
      "in {}, \"{}\" may be a decimal mark or a thousands separator; save the numbers without "
      "separators and with a decimal {}",
      in_quotes(doubtful->cell(wanted)), unusual, usual == ',' ? "comma" : "point"));
}

}  // namespace

char NumberColumn::decimal_mark() {
  if (decimal_mark_ == '\0') decimal_mark_ = find_decimal_mark(top_, wanted_);
  return decimal_mark_;
}

double NumberColumn::read_signed(const Table& table) {
  const std::string_view cell = table.cell(wanted_);
  if (const auto value = parse_cell(cell, all_digits(cell) ? '.' : decimal_mark())) return *value;
  table.refuse(in_quotes(cell) +
               (is_number(cell) ? " has another decimal mark than the numbers above it"
                                : " is not a finite number; correct the cell or remove the row"));
}

double NumberColumn::read_duration(const Table& table) {
  const std::string_view cell = table.cell(wanted_);
  const auto seconds = parse_duration(cell);
  if (!seconds) {
    table.refuse(in_quotes(cell) +
                 " is not a number, nor a duration with hours, minutes and seconds as in 00:03:10");
  }
  return static_cast<double>(seconds->value() / unit_seconds_);
}

double NumberColumn::read(const Table& table) {
  const std::string_view cell = table.cell(wanted_);
  const bool is_duration = std::ranges::find(cell, ':') != cell.end();
  const double value = is_duration ? read_duration(table) : read_signed(table);
  if (value == 0) return 0;
  (is_duration ? has_durations_ : has_plain_numbers_) = true;
  if (has_durations_ && has_plain_numbers_) {
    table.refuse(in_quotes(cell) +
                 " mixes durations and plain numbers in one column; write them all one way");
  }
  if (value < 0) table.refuse(in_quotes(cell) + " is negative, but times and volumes cannot be");
  if (value < limits::smallest_magnitude || value > limits::largest_magnitude) {
    table.refuse(fmt::format("{} is outside the limits of {} to {}", in_quotes(cell),
                             limits::smallest_magnitude, limits::largest_magnitude));
  }
  return value;
}

}  // namespace switchq::scenarios
