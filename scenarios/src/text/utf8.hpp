// Characters as UTF-8.
#pragma once

#include <string>

#include "internal/text.hpp"

namespace switchq::scenarios {

/// False for a surrogate, and beyond the range of Unicode.
bool is_character(char32_t code);

void append_utf8(std::string& text, char32_t code);

/// The character that UTF-16 spells with these two units, or 0 if they are no surrogate pair.
char32_t join_surrogates(char32_t high, char32_t low);

/// Valid UTF-8, in which every byte that was not has been read as Windows-1252.
std::string repaired_utf8(std::string text);

}  // namespace switchq::scenarios
