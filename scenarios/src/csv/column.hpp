#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace switchq::scenarios {

/// The numbers in one column of a CSV file, in the file's order. `column` is a name, a position
/// from 1, or empty for the only column. Throws `InputError`, naming `source` and the line.
std::vector<double> read_column(std::string bytes, std::string_view column,
                                std::string_view source);

}  // namespace switchq::scenarios
