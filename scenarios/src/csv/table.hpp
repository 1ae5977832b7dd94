// Walks down the rows of data in a CSV file, and gives the cells of the wanted columns.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "csv/layout.hpp"
#include "csv/odd_rows.hpp"

namespace switchq::scenarios {

/// The text of a data file, decoded and within the limits.
struct TableText {
  /// `name` is for messages. Throws `InputError`.
  TableText(std::string bytes, std::string_view name);

  std::string source;
  std::string text;
  /// No fewer than the rows of data.
  std::size_t lines;
};

/// Views a `TableText`. A copy goes on by itself, and so can look ahead.
class Table {
 public:
  /// `columns` are as in `find_layout`; `cell` counts them from 0 in this order.
  Table(const TableText& file, const Words& columns);

  /// Moves to the next row, past comments and repeated headers; false at the end.
  bool next();

  [[nodiscard]] std::string_view cell(std::size_t wanted) const {
    const std::size_t column = layout_.columns[wanted];
    return column < row().size() ? row()[column] : std::string_view();
  }
  /// The same with its doubled quotes made single.
  [[nodiscard]] std::string text(std::size_t wanted) const {
    return layout_.rows.text(layout_.columns[wanted]);
  }
  [[nodiscard]] const Words& row() const { return layout_.rows.cells(); }
  [[nodiscard]] std::size_t line() const { return layout_.rows.line(); }
  [[nodiscard]] char delimiter() const { return layout_.rows.delimiter(); }

  /// Throws `InputError`, naming the file and the line.
  [[noreturn]] void refuse(std::string_view problem) const { refuse_at(line(), problem); }
  [[noreturn]] void refuse_at(std::size_t at, std::string_view problem) const;
  /// Refuses the table if `odd`, which has seen its rows, found one that is no measurement.
  void refuse_odd_rows(const OddRows& odd) const;

 private:
  [[nodiscard]] bool is_comment() const;
  void check_shape() const;

  Layout layout_;
  std::string_view source_;
};

}  // namespace switchq::scenarios
