// Finds the delimiter, the header and the wanted column of a table.
#pragma once

#include <cstddef>
#include <string_view>

#include "csv/rows.hpp"

namespace switchq::scenarios {

struct Layout {
  /// Its next row is the first with data.
  Rows rows;
  std::size_t column = 0;
  /// The most cells that a row may have.
  std::size_t width = 1;
  /// The column's header cell, unless there is none or it is a number.
  std::string_view heading;
  bool has_header = false;
};

/// `column` is a name, a position from 1, or empty for the only column. Throws `InputError`.
Layout find_layout(std::string_view text, std::string_view column, std::string_view source);

}  // namespace switchq::scenarios
