#include "output/table.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <switchq/output.hpp>

namespace switchq::validation {
namespace {

constexpr std::size_t line_width = 100;

}  // namespace

Table without_empty_columns(Table table) {
  for (auto column = std::ssize(table.columns) - 1; column >= 0; --column) {
    if (std::ranges::all_of(table.rows, [&](const auto& row) { return row[column].empty(); })) {
      table.columns.erase(table.columns.begin() + column);
      for (auto& row : table.rows) row.erase(row.begin() + column);
    }
  }
  return table;
}

std::vector<std::string> extract_footnotes(Table& table) {
  if (table.columns.empty() || table.columns.back().title != "note") return {};
  std::map<std::string, std::string> marks;
  std::vector<std::string> footnotes;
  for (auto& row : table.rows) {
    std::string& note = row.back();
    if (note.empty()) continue;
    const auto [mark, is_new] = marks.try_emplace(note, fmt::format("({})", marks.size() + 1));
    if (is_new) footnotes.push_back(mark->second + " " + note);
    note = mark->second;
  }
  return footnotes;
}

std::size_t display_width(std::string_view text) {
  // fmt knows which characters are wide, and shows it by how much it pads.
  const std::size_t field = 2 * text.size() + 1;
  return field + text.size() - fmt::formatted_size("{:{}}", text, field);
}

std::string aligned(Table table) {
  if (table.rows.empty()) return "";
  table = without_empty_columns(std::move(table));
  std::string footnotes;
  for (const std::string& note : extract_footnotes(table)) footnotes += paragraph(note, 4);
  std::vector<std::string>& header = *table.rows.emplace(table.rows.begin());
  for (const Table::Column& column : table.columns) header.push_back(column.title);

  std::vector<std::size_t> widths(table.columns.size());
  for (auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = printable(row[i]);
      widths[i] = std::max(widths[i], display_width(row[i]));
    }
  }
  std::string text;
  for (const auto& row : table.rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - display_width(row[i]), ' ');
      line += table.columns[i].align == Table::Align::left ? row[i] + padding : padding + row[i];
      line += "  ";
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return stacked({text, footnotes});
}

std::string paragraph(std::string_view text, std::size_t hanging) {
  const std::string safe = printable(text);
  std::string lines;
  std::size_t used = 0;
  for (std::size_t start = 0; start < safe.size();) {
    const std::size_t end = std::min(safe.find(' ', start), safe.size());
    const std::string_view word = std::string_view(safe).substr(start, end - start);
    if (start > 0) {
      const bool fits = used + 1 + display_width(word) <= line_width;
      lines += fits ? " " : '\n' + std::string(hanging, ' ');
      used = fits ? used + 1 : hanging;
    }
    lines += word;
    used += display_width(word);
    start = end + 1;
  }
  return lines.empty() ? lines : lines + '\n';
}

std::string notes_text(const std::vector<std::string>& notes) {
  constexpr std::string_view label = "Note: ";
  std::string text;
  for (const std::string& note : notes) text += paragraph(std::string(label) + note, label.size());
  return text;
}

std::string stacked(const std::vector<std::string>& blocks) {
  std::string text;
  for (const std::string& block : blocks) {
    if (!text.empty() && !block.empty()) text += '\n';
    text += block;
  }
  return text;
}

}  // namespace switchq::validation
