// Numbers in cells, with a decimal point or a decimal comma and with or without digit groups.
#pragma once

#include <optional>
#include <string_view>

namespace switchq::scenarios {

/// `decimal_mark` is '.' or ','. The other one, a space or an apostrophe may part groups of three
/// digits. Empty unless the cell is a finite number.
std::optional<double> parse_cell(std::string_view cell, char decimal_mark);

/// With either decimal mark.
bool is_number(std::string_view cell);

/// A number, a duration, a clock time or a date: what a heading would not be.
bool is_datum(std::string_view cell);

}  // namespace switchq::scenarios
