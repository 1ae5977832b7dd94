// The arrivals of one class from a CSV log.
#pragma once

#include <string>
#include <vector>

#include <switchq/arrivals.hpp>

#include "csv/table.hpp"

namespace switchq::scenarios {

struct ReadLog {
  /// In order of time. Its origin is that of the whole file, whichever rows `where` selects.
  LoggedArrivals arrivals;
  /// What was done to the rows, each as a sentence that starts with the file's name.
  std::vector<std::string> notes;
  /// Whether dates, clock times or durations were converted to the `time_unit`.
  bool uses_time_unit = false;
};

/// Reads the columns and rows that `replay` names. Throws `InputError`, naming the file and line.
ReadLog read_log(const TableText& file, const Replay& replay);

}  // namespace switchq::scenarios
