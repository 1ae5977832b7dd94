// Splits delimited text into rows and cells.
#pragma once

#include <cstddef>
#include <string_view>

#include "text/wording.hpp"

namespace switchq::scenarios {

class Rows {
 public:
  Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Moves to the next row that is not empty; false at the end.
  bool next();

  /// Trimmed, without their outer quotes, and without the empty ones at the end of the row.
  [[nodiscard]] const Words& cells() const { return cells_; }
  /// Where the row starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// Whether a quote in the row is never closed.
  [[nodiscard]] bool has_open_quote() const { return has_open_quote_; }

 private:
  void split_row();
  std::string_view take_cell();
  /// Up to the delimiter or the end of the line.
  std::string_view take_plain();

  std::string_view rest_;
  char delimiter_;
  Words cells_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool has_open_quote_ = false;
};

}  // namespace switchq::scenarios
