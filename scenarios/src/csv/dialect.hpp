// What the first rows of a table show about how it is written.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "csv/rows.hpp"
#include "limits.hpp"

namespace switchq::scenarios {

/// The comma is last, because beside any of the others it is likely a decimal mark.
inline constexpr std::string_view delimiters = "\t;|,";

/// The rows among which a header is sought.
class FirstRows {
 public:
  explicit FirstRows(std::string_view text);

  /// Calls `visit(rows)` at each of them, until it returns false.
  template <class Visit>
  void for_each(char delimiter, Visit visit) const {
    Rows rows(text_, delimiter);
    for (std::size_t i = 0; i < limits::header_rows && rows.next() && visit(rows); ++i) {
    }
  }

  /// Whether the row has a number, or in a table without any, a duration or a date.
  [[nodiscard]] bool is_data(const Rows& rows) const;
  [[nodiscard]] std::size_t data_rows(char delimiter) const;

  /// The one that splits most rows of data, without cutting through quotes.
  [[nodiscard]] char likely_delimiter() const;

  /// Whether the rows are valid under RFC 4180, and read that way have data in `column`, from 0.
  [[nodiscard]] bool follow_the_rfc(std::size_t column) const;

  /// Whether another delimiter makes an even table with a decimal comma in every row of data. Rows
  /// such as 1;0,25 are valid under the RFC as well, but nobody means them that way.
  [[nodiscard]] bool have_decimal_commas() const;

  /// Of a table with commas: whether its first column is other than numbers or dates.
  [[nodiscard]] bool have_labels() const;

 private:
  /// The width that all rows have, or 0 if they differ or break the rules on quotes.
  [[nodiscard]] std::size_t even_width(char delimiter) const;

  std::string_view text_;
  /// The delimiters under which no row has a number.
  std::string without_numbers_;
};

/// "# a note", but not "#12", "#N/A" or a cell in quotes.
bool starts_like_a_comment(const Rows& rows);

}  // namespace switchq::scenarios
