// A table of text, and how it and other text are laid out on a terminal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace switchq::validation {

struct Table {
  enum class Align { left, right };
  struct Column {
    std::string title;
    Align align = Align::left;
  };

  std::vector<Column> columns;
  /// A cell for each column. Users' text goes in as it is; whoever shows the table escapes it.
  std::vector<std::vector<std::string>> rows;
};

/// The table less the columns that have nothing in them.
Table without_empty_columns(Table table);

/// Notes are long and repeat. If the last column is called "note", this leaves marks in it, and
/// returns each note once, behind its mark.
std::vector<std::string> extract_footnotes(Table& table);

/// The columns that `text` takes on a terminal.
std::size_t display_width(std::string_view text);

/// In aligned columns, less the empty ones, and with footnotes.
std::string aligned(Table table);

/// Broken into lines that fit a terminal, all but the first indented by `hanging` spaces.
std::string paragraph(std::string_view text, std::size_t hanging = 0);

/// A paragraph for each note.
std::string notes_text(const std::vector<std::string>& notes);

/// The blocks that are not empty, with a blank line between them.
std::string stacked(const std::vector<std::string>& blocks);

}  // namespace switchq::validation
