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
  /// The column's header cell; empty without a header.
  std::string_view heading;
};

/// `column` is a name, a position from 1, or empty for the only column. Throws `InputError`.
Layout find_layout(std::string_view text, std::string_view column, std::string_view source);

}  // namespace switchq::scenarios
