#include "text/wording.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/format.h>

namespace switchq::scenarios {
namespace {

constexpr std::size_t longest_quotation = 80;
constexpr std::size_t most_listed_choices = 50;

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::optional<std::string_view> closest(std::string_view word, const Words& choices) {
  if (const auto meant = synonym_among(word, choices)) return meant;
  const std::string typed = folded(word.substr(0, longest_quotation));
  std::optional<std::string_view> best;
  std::size_t best_distance = (typed.size() + 2) / 3 + 1;
  for (const std::string_view choice : choices) {
    const std::string known = folded(choice.substr(0, longest_quotation));
    const bool abbreviated = typed.size() >= 3 && known.starts_with(typed);
    const std::size_t distance = abbreviated ? 1 : edit_distance(typed, known);
    if (distance < best_distance && distance < typed.size()) {
      best = choice;
      best_distance = distance;
    }
  }
  return best;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  static constexpr std::array<std::string_view, 8> spaces = {
      " ", "\t", "\n", "\r", "\u00a0", "\u200b", "\u202f", "\ufeff"};
  const auto is_visible_ascii = [](char c) { return c > ' ' && c <= '~'; };
  std::size_t size_before = 0;
  while (text.size() != size_before && !text.empty() &&
         !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
    size_before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string result(trimmed(text));
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    if (c == ' ' || c == '-') c = '_';
  }
  return result;
}

std::optional<std::size_t> find_word(std::string_view word, const Words& choices) {
  const auto exact = std::find(choices.begin(), choices.end(), trimmed(word));
  if (exact != choices.end()) return exact - choices.begin();
  const std::string wanted = folded(word);
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (folded(choices[i]) != wanted) continue;
    if (found) return std::nullopt;
    found = i;
  }
  return found;
}

std::optional<std::string_view> synonym_among(std::string_view word, const Words& choices) {
  static const std::vector<std::pair<std::string_view, Words>> synonyms = {
      {"none", {"non_preemptive", "nonpreemptive", "non_preemption", "no", "false", "off", "hol"}},
      {"resume", {"preemptive", "preemptive_resume", "true", "yes", "on"}},
      {"repeat", {"preemptive_repeat", "restart"}},
      {"fifo", {"fcfs"}},
      {"processor_sharing", {"ps"}},
      {"min", {"scale", "xm", "x_m", "minimum", "low"}},
      {"max", {"maximum", "high"}},
      {"shape", {"alpha", "k"}},
      {"rate", {"lambda"}},
      {"sd", {"std", "stddev", "stdev"}},
      {"mu", {"mean", "loc"}},
      {"sigma", {"sd", "std", "stddev", "stdev", "scale"}},
      {"normal", {"gaussian", "truncated_normal"}},
      {"at_least", {"min", "minimum", "above"}},
      {"at_most", {"max", "maximum", "below"}},
      {"smallest", {"min", "minimum", "lowest", "fewest"}},
      {"largest", {"max", "maximum", "highest", "most"}},
      {"patience", {"timeout", "deadline"}},
      {"trace", {"replay", "log"}},
  };
  for (const auto& [ours, theirs] : synonyms) {
    if (std::ranges::count(choices, ours) > 0 && find_word(word, theirs)) return ours;
  }
  return std::nullopt;
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool starts_character = (byte & 0xc0) != 0x80;
    if (i >= longest_quotation && starts_character) return result + "...";
    const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : '\0');
    if (byte < 0x20 || byte == 0x7f) {
      result += fmt::format("\\x{:02x}", byte);
    } else if (byte == 0xc2 && next >= 0x80 && next <= 0xa0) {  // C1 controls, no-break space
      result += fmt::format("\\u{:04x}", next);
      ++i;
    } else {
      result += text[i];
    }
  }
  return result;
}

std::string in_quotes(std::string_view text) { return '"' + printable(text) + '"'; }

std::string suggestion(std::string_view word, const Words& choices) {
  if (const auto choice = closest(word, choices)) return "did you mean " + in_quotes(*choice) + "?";
  if (choices.empty()) return "there are none";
  std::string list = choices.size() == 1 ? "the only choice is " : "the choices are ";
  for (std::size_t i = 0; i < std::min(choices.size(), most_listed_choices); ++i) {
    list += (i == 0 ? "" : ", ") + printable(choices[i]);
  }
  return choices.size() > most_listed_choices ? list + ", ..." : list;
}

}  // namespace switchq::scenarios
