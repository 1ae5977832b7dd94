// Finds the delimiter, the header and the wanted columns of a table.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "csv/rows.hpp"

namespace switchq::scenarios {

struct Layout {
  /// Its next row is the first with data.
  Rows rows;
  /// Where each wanted column is, from 0.
  std::vector<std::size_t> columns;
  /// The most cells that a row may have.
  std::size_t width = 1;
  /// The header cell of the first wanted column, unless there is none or it is a number.
  std::string_view heading;
  bool has_header = false;
  /// Whether the first column holds free text, so that a row may start with "# " and be data.
  bool has_labels = false;
};

/// Each of `columns` is a name, a position from 1, or empty for the only column. Throws
/// `InputError`.
Layout find_layout(std::string_view text, const Words& columns, std::string_view source);

}  // namespace switchq::scenarios
