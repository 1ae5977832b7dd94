#include "csv/table.hpp"

#include <utility>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/cell_numbers.hpp"
#include "csv/dialect.hpp"
#include "limits.hpp"
#include "text/encoding.hpp"

namespace switchq::scenarios {

TableText::TableText(std::string bytes, std::string_view name)
    : source(name),
      text(decode_text(std::move(bytes), name)),
      lines(1 + count_bytes(text, [](char c) { return c == '\n'; })) {
  if (lines <= limits::data_lines + limits::header_rows + 1) return;
  throw InputError(fmt::format("{}: more than the limit of {} rows", source, limits::data_lines));
}

Table::Table(const TableText& file, const Words& columns)
    : layout_(find_layout(file.text, columns, file.source)), source_(file.source) {}

bool Table::next() {
  while (layout_.rows.next()) {
    if (is_comment()) continue;
    check_shape();
    // The header comes again where files were joined.
    if (layout_.heading.empty() || cell(0) != layout_.heading) return true;
  }
  return false;
}

bool Table::is_comment() const {
  if (!starts_like_a_comment(layout_.rows)) return false;
  return !(layout_.has_labels && layout_.rows.width() == layout_.width && is_datum(cell(0)));
}

void Table::check_shape() const {
  if (layout_.rows.has_open_quote()) refuse("a quote is never closed");
  if (row().size() <= layout_.width) return;
  refuse(
      fmt::format("{} cells in a table of {} {}{}", row().size(), layout_.width,
                  layout_.width == 1 ? "column" : "columns",
                  delimiter() == ','
                      ? "; a number with a decimal comma needs quotes, or semicolons between cells"
                      : "; each column needs a header"));
}

void Table::refuse_at(std::size_t at, std::string_view problem) const {
  throw InputError(fmt::format("{}:{}: {}", source_, at, problem));
}

void Table::refuse_odd_rows(const OddRows& odd) const {
  if (const auto found = odd.summary()) {
    refuse_at(
        found->line,
        fmt::format("this row ({}) looks like a summary, not a measurement; remove the summaries",
                    in_quotes(found->label)));
  }
  if (const auto found = odd.heading(); found && !layout_.has_header) {
    refuse_at(found->line,
              "this row may be a title or a header of numbers; remove it, or name its column");
  }
}

}  // namespace switchq::scenarios
