#include "csv/column.hpp"

#include <optional>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/number_column.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

/// "1 100" is one number, or two in a table whose columns are parted by spaces.
void refuse_spaced_columns(Table table) {
  std::optional<Table> first;
  while (table.next()) {
    const std::string_view cell = table.cell(0);
    if (cell.empty()) continue;
    if (cell.find(' ') == std::string_view::npos || parse_duration(cell)) return;
    if (!first) first = table;
  }
  if (!first) return;
  first->refuse(
      fmt::format("in {}, the space may part columns or thousands; part columns by commas or tabs, "
                  "or give \"column\"",
                  in_quotes(first->cell(0))));
}

/// Whether the row has the values; it must have all of them or none.
bool is_filled(const Table& table, const Words& names) {
  const bool filled = !table.cell(0).empty();
  for (std::size_t i = 1; i < names.size(); ++i) {
    if (table.cell(i).empty() != filled) continue;
    table.refuse(fmt::format("column {} is empty, but {} is not; fill the cell or remove the row",
                             in_quotes(names[filled ? i : 0]), in_quotes(names[filled ? 0 : i])));
  }
  return filled;
}

}  // namespace

Columns read_columns(const TableText& file, const Words& names) {
  Table table(file, names);
  if (names.front().empty()) refuse_spaced_columns(table);
  Columns columns;
  std::vector<NumberColumn> readers;
  for (std::size_t i = 0; i < names.size(); ++i) {
    readers.emplace_back(table, i);
    columns.values.emplace_back().reserve(file.lines);
  }
  OddRows odd;
  while (table.next()) {
    if (!is_filled(table, names)) continue;
    for (std::size_t i = 0; i < names.size(); ++i) {
      columns.values[i].push_back(readers[i].read(table));
    }
    odd.see(table.row(), table.line());
  }
  if (columns.values.front().empty()) {
    throw InputError(fmt::format("{}: the column holds no numbers", file.source));
  }
  table.refuse_odd_rows(odd);
  for (const NumberColumn& reader : readers) columns.has_durations |= reader.has_durations();
  return columns;
}

}  // namespace switchq::scenarios
