#include "csv/layout.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/dialect.hpp"
#include "text/numbers.hpp"

namespace switchq::scenarios {
namespace {

/// A header from numpy or gnuplot is a comment.
std::string_view without_comment_sign(std::string_view cell) {
  return cell.starts_with('#') && cell.size() > 1 ? trimmed(cell.substr(1)) : cell;
}

/// The cells with this name: those spelled exactly so, or else those that fold to it.
std::vector<std::size_t> cells_named(const Rows& row, std::string_view name) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  const std::string wanted = folded(name);
  for (std::size_t i = 0; i < row.cells().size(); ++i) {
    const std::string cell = row.text(i);
    if (cell == name) exact.push_back(i);
    if (folded(without_comment_sign(cell)) == wanted) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

bool is_position(std::string_view column) { return column.empty() || all_digits(column); }

/// The top of a table.
struct Head {
  char delimiter = ',';
  bool follows_the_rfc = false;
  std::optional<Rows> header;
  /// The first row of data; sought only if the column is given by position.
  std::optional<Rows> data;
  /// Whether `header` holds numbers, and was found by one of them.
  bool is_numeric = false;
};

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, std::string_view source)
      : text_(text), source_(source), first_rows_(text) {}

  [[nodiscard]] Layout find(const Words& columns) const {
    const std::string_view lead = columns.front();
    const Head head = is_position(lead) ? head_for_position(lead) : head_for_name(lead);
    Layout layout{Rows(text_, head.delimiter)};
    while (head.header && layout.rows.line() < head.header->line() && layout.rows.next()) {
    }
    for (const std::string_view column : columns) layout.columns.push_back(locate(column, head));
    layout.width = width_of(head);
    layout.has_header = head.header.has_value();
    layout.has_labels = head.follows_the_rfc && first_rows_.have_labels();
    if (head.header && !head.is_numeric && layout.columns[0] < head.header->cells().size()) {
      layout.heading = head.header->cells()[layout.columns[0]];
    }
    if (is_position(lead)) refuse_numeric_heading(layout.heading, head);
    return layout;
  }

 private:
  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(fmt::format("{}: {}", source_, problem));
  }
  [[noreturn]] void refuse(const Rows& row, std::string_view problem) const {
    throw InputError(fmt::format("{}:{}: {}", source_, row.line(), problem));
  }

  [[noreturn]] void refuse_name(std::string_view name, const std::optional<Rows>& header) const {
    refuse(fmt::format(
        "no column {}; {}", in_quotes(name),
        header ? headings(name, *header) : "there is no header row, so give a position from 1"));
  }

  static std::string headings(std::string_view typed, const Rows& header) {
    const std::vector<std::string> names = header.texts();
    return suggestion(typed, Words(names.begin(), names.end()));
  }

  /// Empty cells at the end of the top row count only if every row has as many cells.
  static std::size_t width_of(const Head& head) {
    const Rows& top = head.header ? *head.header : head.data.value();
    return head.follows_the_rfc ? top.width() : top.cells().size();
  }

  /// The header is the last row before the first with data.
  [[nodiscard]] Head head_above_data(char delimiter) const {
    Head head{delimiter};
    first_rows_.for_each(delimiter, [&](const Rows& rows) {
      (first_rows_.is_data(rows) ? head.data : head.header) = rows;
      return !head.data;
    });
    return head;
  }

  [[nodiscard]] Head head_for_name(std::string_view name) const {
    // A title or a note may repeat the name. The header has no numbers, and is the widest such row.
    Head head;
    std::tuple<bool, bool, bool, std::size_t> best;
    for (const char delimiter : delimiters) {
      first_rows_.for_each(delimiter, [&](const Rows& rows) {
        const std::vector<std::size_t> found = cells_named(rows, name);
        if (found.empty()) return true;
        const bool rfc = delimiter == ',' && first_rows_.follow_the_rfc(found.front());
        const std::tuple rank(rfc, !first_rows_.is_data(rows), !rows.has_stray_quote(),
                              rows.cells().size());
        if (!head.header || rank > best) {
          head = {delimiter, rfc, rows};
          best = rank;
        }
        return true;
      });
    }
    if (!head.header) refuse_name(name, head_above_data(first_rows_.likely_delimiter()).header);
    return head;
  }

  [[nodiscard]] Head head_for_position(std::string_view position) const {
    const std::uint64_t chosen = position.empty() ? 1 : parse_count(position).value_or(0);
    const bool rfc =
        chosen > 0 && first_rows_.follow_the_rfc(chosen - 1) && !first_rows_.have_decimal_commas();
    Head head = head_above_data(rfc ? ',' : first_rows_.likely_delimiter());
    head.follows_the_rfc = rfc;
    // Under a header of one cell, a comma within a number is no delimiter.
    if (!rfc && head.delimiter == ',' && head.header && head.header->cells().size() == 1 &&
        position.empty() && first_rows_.data_rows('\t') >= first_rows_.data_rows(',')) {
      head = head_above_data('\t');
    }
    if (!head.data) refuse("holds no numbers");
    if (chosen >= 1 && chosen <= width_of(head)) return head;

    // A number that is no position can only be a heading: a year, or the 0 that pandas writes.
    Rows top(text_, head.delimiter);
    if (!top.next() || cells_named(top, position).empty()) return head;
    return {.delimiter = head.delimiter, .header = top, .is_numeric = true};
  }

  [[nodiscard]] std::size_t only_column(const Head& head) const {
    if (head.header && head.header->cells().size() > 1) {
      refuse("has several columns, so \"column\" is needed; " + headings("", *head.header));
    }
    if (!head.header && head.data.value().cells().size() > 1) {
      refuse(
          "has several columns, or decimal commas; give \"column\" as a position from 1, or add a "
          "header row");
    }
    return 0;
  }

  [[nodiscard]] std::size_t locate(std::string_view column, const Head& head) const {
    if (column.empty()) return only_column(head);
    const std::uint64_t position = all_digits(column) ? parse_count(column).value_or(0) : 0;
    if (position >= 1 && position <= width_of(head)) return position - 1;
    const auto found = head.header ? cells_named(*head.header, column) : std::vector<std::size_t>{};
    if (found.size() > 1) {
      refuse(head.header.value(),
             fmt::format("columns {} and {} are both called {}; give a position instead",
                         found[0] + 1, found[1] + 1, in_quotes(column)));
    }
    if (found.size() == 1) return found.front();
    if (!all_digits(column)) refuse_name(column, head.header);
    refuse(
        fmt::format("no column {}; positions run from 1 to {}", printable(column), width_of(head)));
  }

  /// A first row of "NaN" or "5 ms" is more likely bad data than a header.
  void refuse_numeric_heading(std::string_view heading, const Head& head) const {
    if (heading.empty() || !(parse_number(heading) || is_digit(heading.front()))) return;
    refuse(
        head.header.value(),
        in_quotes(heading) + " is not a finite number; if it is a heading, give it as \"column\"");
  }

  std::string_view text_;
  std::string_view source_;
  FirstRows first_rows_;
};

}  // namespace

Layout find_layout(std::string_view text, const Words& columns, std::string_view source) {
  if (trimmed(text).empty()) throw InputError(fmt::format("{}: is empty", source));
  return LayoutFinder(text, source).find(columns);
}

}  // namespace switchq::scenarios
