#include "csv/column.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/cell_numbers.hpp"
#include "csv/layout.hpp"
#include "csv/odd_rows.hpp"
#include "limits.hpp"
#include "text/encoding.hpp"

namespace switchq::scenarios {
namespace {

/// Walks down the cells of a column that hold something.
class Cells {
 public:
  Cells(Layout layout, std::string_view source) : layout_(std::move(layout)), source_(source) {}

  bool next() {
    while (layout_.rows.next()) {
      const Words& row = layout_.rows.cells();
      if (is_comment(row)) continue;
      check_shape(row);
      // The header comes again where files were joined.
      if (layout_.column < row.size() && !cell().empty() && cell() != layout_.heading) return true;
    }
    return false;
  }

  [[nodiscard]] std::string_view cell() const { return row()[layout_.column]; }
  [[nodiscard]] const Words& row() const { return layout_.rows.cells(); }
  [[nodiscard]] std::size_t line() const { return layout_.rows.line(); }
  [[nodiscard]] bool has_header() const { return layout_.has_header; }
  [[nodiscard]] char delimiter() const { return layout_.rows.delimiter(); }

  [[noreturn]] void refuse(std::string_view problem) const { refuse_at(line(), problem); }
  [[noreturn]] void refuse_at(std::size_t at, std::string_view problem) const {
    throw InputError(fmt::format("{}:{}: {}", source_, at, problem));
  }

 private:
  /// "# a note", but not "#12" or "#N/A".
  static bool is_comment(const Words& row) { return row[0] == "#" || row[0].starts_with("# "); }

  void check_shape(const Words& row) const {
    if (layout_.rows.has_open_quote()) refuse("a quote is never closed");
    if (row.size() <= layout_.width) return;
    refuse(fmt::format(
        "{} cells in a table of {} {}{}", row.size(), layout_.width,
        layout_.width == 1 ? "column" : "columns",
        delimiter() == ','
            ? "; a number with a decimal comma needs quotes, or semicolons between cells"
            : "; each column needs a header"));
  }

  Layout layout_;
  std::string_view source_;
};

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
char find_decimal_mark(Cells cells) {
  const char usual = cells.delimiter() == ';' ? ',' : '.';
  const char unusual = usual == ',' ? '.' : ',';
  std::optional<Cells> doubtful;
  bool usual_elsewhere = false;
  bool unusual_elsewhere = false;
  while (cells.next()) {
    usual_elsewhere = usual_elsewhere || has_fraction(cells.row(), usual);
    unusual_elsewhere = unusual_elsewhere || has_fraction(cells.row(), unusual);
    const std::string_view cell = cells.cell();
    if (all_digits(cell)) continue;
    if (const char mark = only_decimal_mark(cell)) return mark;
    if (!is_number(cell)) return usual;  // the caller will report it
    if (!doubtful && cell.find(unusual) != std::string_view::npos) doubtful = cells;
  }
  if (!doubtful) return usual;
  if (unusual_elsewhere && !usual_elsewhere) return unusual;
  doubtful->refuse(fmt::format(
      "in {}, \"{}\" may be a decimal mark or a thousands separator; save the numbers without "
      "separators and with a decimal {}",
      in_quotes(doubtful->cell()), unusual, usual == ',' ? "comma" : "point"));
}

double read_value(const Cells& cells, char decimal_mark) {
  const std::string_view cell = cells.cell();
  const auto value = parse_cell(cell, decimal_mark);
  if (!value) {
    cells.refuse(in_quotes(cell) +
                 (is_number(cell) ? " has another decimal mark than the numbers above it"
                                  : " is not a finite number; correct the cell or leave it empty"));
  }
  if (*value == 0) return 0;
  if (*value < 0) cells.refuse(in_quotes(cell) + " is negative, but times and volumes cannot be");
  if (*value < limits::smallest_magnitude || *value > limits::largest_magnitude) {
    cells.refuse(fmt::format("{} is outside the limits of {} to {}", in_quotes(cell),
                             limits::smallest_magnitude, limits::largest_magnitude));
  }
  return *value;
}

void refuse_odd_rows(const OddRows& odd, const Cells& cells) {
  if (const auto row = odd.summary()) {
    cells.refuse_at(
        row->line,
        fmt::format("this row ({}) looks like a summary, not a measurement; remove the summaries",
                    in_quotes(row->label)));
  }
  if (const auto row = odd.heading(); row && !cells.has_header()) {
    cells.refuse_at(
        row->line, "this row may be a title or a header of numbers; remove it, or name its column");
  }
}

/// "1 100" is one number, or two in a table whose columns are parted by spaces.
void refuse_spaced_columns(Cells cells) {
  std::optional<Cells> first;
  while (cells.next()) {
    if (cells.cell().find(' ') == std::string_view::npos) return;
    if (!first) first = cells;
  }
  if (!first) return;
  first->refuse(
      fmt::format("in {}, the space may part columns or thousands; part columns by commas or tabs, "
                  "or give \"column\"",
                  in_quotes(first->cell())));
}

}  // namespace

std::vector<double> read_column(std::string bytes, std::string_view column,
                                std::string_view source) {
  const std::string text = decode_text(std::move(bytes), source);
  const auto lines = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
  if (lines > limits::data_lines + limits::header_rows) {
    throw InputError(fmt::format("{}: more than the limit of {} rows", source, limits::data_lines));
  }

  Cells cells(find_layout(text, column, source), source);
  if (column.empty()) refuse_spaced_columns(cells);
  const char decimal_mark = find_decimal_mark(cells);
  std::vector<double> values;
  values.reserve(lines + 1);
  OddRows odd;
  while (cells.next()) {
    values.push_back(read_value(cells, decimal_mark));
    odd.see(cells.row(), cells.line());
  }
  if (values.empty()) throw InputError(fmt::format("{}: the column holds no numbers", source));
  refuse_odd_rows(odd, cells);
  return values;
}

}  // namespace switchq::scenarios
