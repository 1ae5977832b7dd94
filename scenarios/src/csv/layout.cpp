#include "csv/layout.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/cell_numbers.hpp"
#include "limits.hpp"
#include "text/numbers.hpp"

namespace switchq::scenarios {
namespace {

/// The comma is last, because beside any of the others it is likely a decimal mark.
constexpr std::string_view delimiters = "\t;|,";

[[noreturn]] void refuse(std::string_view source, std::string_view problem) {
  throw InputError(fmt::format("{}: {}", source, problem));
}

bool has_number(const Words& cells) { return std::any_of(cells.begin(), cells.end(), is_number); }

/// Calls `visit(rows)` at each of the rows in which a header is sought, until it returns false.
template <class Visit>
void for_first_rows(std::string_view text, char delimiter, Visit visit) {
  Rows rows(text.substr(0, limits::mebibyte), delimiter);
  for (std::size_t i = 0; i < limits::header_rows && rows.next() && visit(rows); ++i) {
  }
}

/// Rows whose next one is the first that starts after `line`.
Rows rows_after(std::string_view text, char delimiter, std::size_t line) {
  Rows rows(text, delimiter);
  while (rows.line() < line && rows.next()) {
  }
  return rows;
}

/// Of the first rows with a number: how many have several cells, and how many there are.
std::pair<std::size_t, std::size_t> rows_with_numbers(std::string_view text, char delimiter) {
  std::size_t split = 0;
  std::size_t all = 0;
  for_first_rows(text, delimiter, [&](const Rows& rows) {
    if (!has_number(rows.cells())) return true;
    ++all;
    if (rows.cells().size() > 1) ++split;
    return true;
  });
  return {split, all};
}

char likely_delimiter(std::string_view text) {
  return *std::max_element(delimiters.begin(), delimiters.end(), [&](char a, char b) {
    return rows_with_numbers(text, a) < rows_with_numbers(text, b);
  });
}

/// The last row before the first that has a number.
struct Header {
  Words cells;
  std::size_t line = 0;
  /// Cells in the row with the number; 0 if there is none.
  std::size_t data_width = 0;
};

Header header_above_numbers(std::string_view text, char delimiter) {
  Header header;
  for_first_rows(text, delimiter, [&](const Rows& rows) {
    if (has_number(rows.cells())) {
      header.data_width = rows.cells().size();
      return false;
    }
    header = {rows.cells(), rows.line()};
    return true;
  });
  return header;
}

/// A header from numpy or gnuplot is a comment.
std::string_view without_comment_sign(std::string_view cell) {
  return cell.starts_with('#') && cell.size() > 1 ? trimmed(cell.substr(1)) : cell;
}

/// The cells with this name: those spelled exactly so, or else those that fold to it.
std::vector<std::size_t> cells_named(const Words& cells, std::string_view name) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  const std::string wanted = folded(name);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == name) exact.push_back(i);
    if (folded(without_comment_sign(cells[i])) == wanted) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

Layout by_name(std::string_view text, std::string_view name, std::string_view source) {
  // A title or a note may repeat the name. The header has no numbers, and is the widest such row.
  std::optional<Rows> header;
  const auto rank = [](const Rows& rows) {
    return std::pair(!has_number(rows.cells()), rows.cells().size());
  };
  for (const char delimiter : delimiters) {
    for_first_rows(text, delimiter, [&](const Rows& rows) {
      if (cells_named(rows.cells(), name).empty()) return true;
      if (!header || rank(rows) > rank(*header)) header = rows;
      return true;
    });
  }
  if (!header) {
    const Words known = header_above_numbers(text, likely_delimiter(text)).cells;
    refuse(source, fmt::format("no column {}; {}", in_quotes(name),
                               known.empty() ? "there is no header row, so give a position from 1"
                                             : suggestion(name, known)));
  }
  const Words& cells = header->cells();
  const std::vector<std::size_t> found = cells_named(cells, name);
  if (found.size() > 1) {
    refuse(fmt::format("{}:{}", source, header->line()),
           fmt::format("columns {} and {} are both called {}; give a position instead",
                       found[0] + 1, found[1] + 1, in_quotes(name)));
  }
  return {rows_after(text, header->delimiter(), header->line()), found[0], cells.size(),
          cells[found[0]], true};
}

Layout by_position(std::string_view text, std::string_view position, std::string_view source) {
  char delimiter = likely_delimiter(text);
  Header header = header_above_numbers(text, delimiter);
  // Under a header of one cell, a comma within a number is no delimiter.
  if (delimiter == ',' && header.cells.size() == 1 && position.empty() &&
      rows_with_numbers(text, '\t').second >= rows_with_numbers(text, ',').second) {
    delimiter = '\t';
    header = header_above_numbers(text, delimiter);
  }
  if (header.data_width == 0) refuse(source, "holds no numbers");

  const std::size_t width = header.cells.empty() ? header.data_width : header.cells.size();
  if (position.empty() && width > 1) {
    refuse(source, header.cells.empty() ? "has several columns, or decimal commas; give \"column\" "
                                          "as a position from 1, or add a header row"
                                        : "has several columns, so \"column\" is needed; " +
                                              suggestion("", header.cells));
  }
  const std::uint64_t chosen = position.empty() ? 1 : parse_count(position).value_or(0);
  if (chosen < 1 || chosen > width) {
    // Then it can only be a heading, such as a year, or the 0 that pandas writes.
    if (Rows top(text, delimiter); top.next() && !cells_named(top.cells(), position).empty()) {
      const std::size_t column = cells_named(top.cells(), position).front();
      return {top, column, top.cells().size(), {}, true};
    }
    refuse(source,
           fmt::format("no column {}; positions run from 1 to {}", printable(position), width));
  }
  const std::string_view heading = header.cells.empty() ? "" : header.cells[chosen - 1];
  if (parse_number(heading) || (!heading.empty() && is_digit(heading.front()))) {
    refuse(
        fmt::format("{}:{}", source, header.line),
        in_quotes(heading) + " is not a finite number; if it is a heading, give it as \"column\"");
  }
  return {rows_after(text, delimiter, header.line), chosen - 1, width, heading,
          !header.cells.empty()};
}

}  // namespace

Layout find_layout(std::string_view text, std::string_view column, std::string_view source) {
  if (trimmed(text).empty()) refuse(source, "is empty");
  if (column.empty() || all_digits(column)) return by_position(text, column, source);
  return by_name(text, column, source);
}

}  // namespace switchq::scenarios
