// What the readers know of text, for the writers too. Not installed, and not promised to stay.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace switchq::scenarios {

struct Character {
  char32_t code = 0;
  /// In bytes; 0 for invalid UTF-8.
  std::size_t length = 0;
};

/// The first character of a text that is not empty.
Character first_character(std::string_view utf8);

/// The form in which words are compared: trimmed, in lower case, with "_" for spaces and hyphens.
std::string folded(std::string_view text);

}  // namespace switchq::scenarios
