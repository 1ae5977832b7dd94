// Text as editors and spreadsheets save it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace switchq::scenarios {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
/// Throws `InputError`, naming `source`, for bytes that are not text.
std::string decode_text(std::string bytes, std::string_view source);

/// Refuses words outside "#" comments that are neither Unicode nor plausible as Windows-1252.
void refuse_other_code_pages(std::string_view bytes, std::string_view source);

struct Character {
  char32_t code = 0;
  /// In bytes; 0 for invalid UTF-8.
  std::size_t length = 0;
};

/// The first character of a text that is not empty.
Character first_character(std::string_view utf8);

void append_utf8(std::string& text, char32_t code);

/// The character that UTF-16 spells with these two units, or 0 if they are no surrogate pair.
char32_t join_surrogates(char32_t high, char32_t low);

/// Valid UTF-8, in which every byte that was not has been read as Windows-1252.
std::string repaired_utf8(std::string text);

}  // namespace switchq::scenarios
