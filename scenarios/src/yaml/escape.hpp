// Prepares text for yaml-cpp, where that would refuse or split what a person meant. Every change
// keeps the offsets of the values, so messages still point into the user's own text.
#pragma once

#include <string>

namespace switchq::scenarios {

/// Mends white space that is valid but that yaml-cpp refuses: tabs on a line that is blank or a
/// comment, and in JSON, tabs anywhere and a line break between a key and its colon.
std::string with_plain_layout(std::string text);

/// Inside braces yaml-cpp would cut `Er(3, 200)`, `U[0, 1]` and `0,5` at the comma, and it refuses
/// the surrogate pairs with which JSON writers spell some characters. This replaces the
/// punctuation in those by bytes that UTF-8 never uses.
std::string escape_punctuation(std::string utf8);

/// Restores the punctuation in one parsed scalar.
std::string unescape_punctuation(std::string scalar);

}  // namespace switchq::scenarios
