// Matching the words that users type, and quoting them in messages.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "internal/text.hpp"

namespace switchq::scenarios {

using Words = std::vector<std::string_view>;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
inline bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return is_digit(c); });
}

/// Looks at every byte without stopping early, which lets the compiler test many at once.
template <class Test>
std::size_t count_bytes(std::string_view text, Test test) {
  constexpr std::size_t block = 64;
  std::size_t count = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    unsigned char in_block = 0;
    for (std::size_t i = 0; i < block; ++i) in_block += static_cast<unsigned char>(test(text[i]));
    count += in_block;
  }
  return count + static_cast<std::size_t>(std::ranges::count_if(text, test));
}

/// Without white space at either end, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);

/// The index of `word` itself, or else of the only choice that folds to the same form.
std::optional<std::size_t> find_word(std::string_view word, const Words& choices);

/// The choice that other tools or books call `word`. Only for suggestions: a guess is never read.
std::optional<std::string_view> synonym_among(std::string_view word, const Words& choices);

/// Cut to a readable length, with control characters escaped.
std::string printable(std::string_view text);
std::string in_quotes(std::string_view text);

/// `did you mean "rate"?` if a choice is close to `word`, or else the list of choices.
std::string suggestion(std::string_view word, const Words& choices);

}  // namespace switchq::scenarios
