// Splits delimited text into rows and cells, with the quoting of RFC 4180.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "text/wording.hpp"

namespace switchq::scenarios {

class Rows {
 public:
  Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Moves to the next row that is not empty; false at the end.
  bool next();

  /// Trimmed, without their outer quotes, and without the empty ones at the end of the row. They
  /// view the text, so a quote within quotes is still doubled.
  [[nodiscard]] const Words& cells() const { return cells_; }
  /// A cell with its doubled quotes made single; empty beyond the end of the row.
  [[nodiscard]] std::string text(std::size_t column) const;
  [[nodiscard]] std::vector<std::string> texts() const;
  [[nodiscard]] bool is_quoted(std::size_t column) const { return quoted_[column] != 0; }
  /// The number of cells, empty ones included.
  [[nodiscard]] std::size_t width() const { return quoted_.size(); }

  /// Where the row starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// Whether a quote in the row is never closed.
  [[nodiscard]] bool has_open_quote() const { return has_open_quote_; }
  /// Whether the row has a quote in a cell that is not in quotes, which the RFC does not allow.
  [[nodiscard]] bool has_stray_quote() const;

 private:
  struct Cell {
    std::string_view text;
    bool quoted = false;
  };

  void split_row();
  Cell take_cell();
  /// Up to the delimiter or the end of the line.
  std::string_view take_plain();

  std::string_view rest_;
  char delimiter_;
  Words cells_;
  std::vector<char> quoted_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool has_open_quote_ = false;
};

}  // namespace switchq::scenarios
