// Measured values from the columns of a CSV file.
#pragma once

#include <vector>

#include "csv/table.hpp"

namespace switchq::scenarios {

struct Columns {
  /// One list for each column, all of one length, in the file's order.
  std::vector<std::vector<double>> values;
  /// Whether any was written as a duration, and so is in seconds.
  bool has_durations = false;
};

/// Each of `names` is a heading, a position from 1, or empty for the only column. A row that is
/// empty in all of them is passed over. Throws `InputError`, naming the file and the line.
Columns read_columns(const TableText& file, const Words& names);

}  // namespace switchq::scenarios
