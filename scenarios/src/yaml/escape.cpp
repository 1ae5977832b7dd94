#include "yaml/escape.hpp"

#include <algorithm>
#include <charconv>
#include <string_view>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::string_view punctuation = ",[]\\";
constexpr std::string_view stand_ins = "\xf8\xf9\xfa\xfb";
constexpr std::size_t longest_value = 100;
constexpr std::size_t surrogate_pair_length = 12;
constexpr std::size_t none = std::string_view::npos;

// Each of these gives the length of its form at the start of `text`, or 0.

/// "r(3, 200)" or "U[0, 1]": a shorthand from the last letter of its name.
std::size_t arguments_length(std::string_view text) {
  if (!is_letter(text.front())) return 0;
  const std::size_t open = text.find_first_not_of(' ', 1);
  if (open == none || (text[open] != '(' && text[open] != '[')) return 0;
  // "key: &a [1, 2]" is an anchored list.
  if (text[open] == '[' && open > 1) return 0;
  const std::size_t close = text.find_first_not_of("0123456789.eE+-_,; ", open + 1);
  return close != none && text[close] == (text[open] == '(' ? ')' : ']') ? close + 1 : 0;
}

/// ": 0,5" or ": 1,000,000", but not the ": 0,2" of "{1: 0,2: 3}".
std::size_t comma_number_length(std::string_view text) {
  if (!text.starts_with(": ")) return 0;
  const std::size_t start = text.find_first_not_of(' ', 1);
  std::size_t end = std::min(text.find_first_not_of("0123456789.,eE+-", start), text.size());
  const std::size_t next = text.find_first_not_of(' ', end);
  if (next == none || text[next] == ':' || is_word_character(text[end])) return 0;
  if (text[end - 1] == ',') --end;
  if (end <= start) return 0;
  const std::size_t comma = text.substr(0, end).find(',');
  return comma != none && is_digit(text[comma - 1]) && is_digit(text[comma + 1]) ? end : 0;
}

/// The character of "\ud83d\ude00" at the start of `text`, or 0.
char32_t surrogate_pair(std::string_view text, char backslash) {
  if (text.size() < surrogate_pair_length) return 0;
  const auto unit_at = [&](std::size_t offset) -> char32_t {
    if (text[offset] != backslash || text[offset + 1] != 'u') return 0;
    unsigned unit = 0;
    std::from_chars(text.data() + offset + 2, text.data() + offset + 6, unit, 16);
    return unit;
  };
  return join_surrogates(unit_at(0), unit_at(6));
}

char swapped(char c, std::string_view from, std::string_view to) {
  const std::size_t index = from.find(c);
  return index == none ? c : to[index];
}

/// Where the key ends whose colon, at `colon`, is the first thing on its line; else `none`.
std::size_t end_of_detached_key(std::string_view text, std::size_t colon) {
  const std::size_t quote = text.substr(0, colon).find_last_not_of(" \t\n");
  if (quote == none || text[quote] != '"') return none;
  return text.substr(quote, colon - quote).find('\n') == none ? none : quote + 1;
}

}  // namespace

std::string with_plain_layout(std::string text) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::size_t first = std::min(text.find_first_not_of(" \t", start), end);
    if (first == end || text[first] == '#') text.replace(start, first - start, first - start, ' ');
    start = end + 1;
  }
  const std::size_t opening = text.find_first_not_of(" \t\n");
  if (opening == none || text[opening] != '{') return text;

  // JSON has no indentation, and lets a key, its colon and its value stand on different lines.
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (in_string && text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      in_string = !in_string;
    } else if (!in_string && text[i] == '\t') {
      text[i] = ' ';
    } else if (!in_string && text[i] == ':') {
      const std::size_t key_end = end_of_detached_key(text, i);
      if (key_end != none) std::rotate(&text[key_end], &text[i], &text[i + 1]);
    }
  }
  return text;
}

std::string escape_punctuation(std::string utf8) {
  for (std::size_t i = 0; i < utf8.size(); ++i) {
    const std::string_view ahead = std::string_view(utf8).substr(i, longest_value);
    if (ahead.starts_with("\\\\")) {
      ++i;
      continue;
    }
    const std::size_t length = surrogate_pair(ahead, '\\') != 0
                                   ? surrogate_pair_length
                                   : std::max(arguments_length(ahead), comma_number_length(ahead));
    for (std::size_t j = i; j < i + length; ++j) utf8[j] = swapped(utf8[j], punctuation, stand_ins);
  }
  return utf8;
}

std::string unescape_punctuation(std::string scalar) {
  if (scalar.find_first_of(stand_ins) == none) return scalar;
  std::string text;
  for (std::size_t i = 0; i < scalar.size(); ++i) {
    if (const char32_t code =
            surrogate_pair(std::string_view(scalar).substr(i), stand_ins.back())) {
      append_utf8(text, code);
      i += surrogate_pair_length - 1;
    } else {
      text += swapped(scalar[i], stand_ins, punctuation);
    }
  }
  return text;
}

}  // namespace switchq::scenarios
