#include "yaml/pitfalls.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <yaml-cpp/exceptions.h>

#include "text/utf8.hpp"

namespace switchq::scenarios {
namespace {

/// What stands between a plain scalar and the next item of its list.
std::string_view gap_after(const Node& item, const Node& next) {
  const std::size_t end = item.origin.offset + item.text.size();
  if (next.origin.offset < end) return {};
  return std::string_view(item.origin.source->text).substr(end, next.origin.offset - end);
}

/// Looks, as far as the end of the line at `origin`, for lines that belong to other languages.
void refuse_foreign_lines(const Origin& origin) {
  const std::string_view text = origin.source->text;
  for (std::size_t start = 0; start <= origin.offset;) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = trimmed(text.substr(start, end - start));
    const Origin here{origin.source, start};
    if (line.starts_with("```")) here.refuse("not valid YAML: remove this Markdown fence");
    if (line.starts_with("//")) here.refuse("not valid YAML: a comment starts with #, not //");
    start = end + 1;
  }
}

std::string_view advice_on(std::string_view message) {
  namespace said = YAML::ErrorMsg;
  if (message == said::MAP_VALUE) {
    return "; check the indentation, the space after each colon, and that text with \": \" in it "
           "is in quotes";
  }
  if (message == said::END_OF_MAP || message == said::END_OF_SEQ || message == said::BLOCK_ENTRY) {
    return "; check the indentation of this line and the one before, and the space after each "
           "colon";
  }
  if (message == said::EOF_IN_SCALAR) return "; a quote above is never closed";
  if (message.starts_with(said::INVALID_ESCAPE) || message == said::INVALID_HEX) {
    return "; put text with a backslash in single quotes";
  }
  return "";
}

}  // namespace

void refuse_tab_indentation(const Origin& origin) {
  // Looking no further back keeps this cheap on very long lines.
  constexpr std::size_t reach = 200;
  const std::string_view text = origin.source->text;
  const std::size_t from = origin.offset - std::min(origin.offset, reach);
  const std::size_t line_break = text.substr(from, origin.offset - from).rfind('\n');
  if (line_break == std::string_view::npos && from > 0) return;

  const std::size_t start = from + line_break + 1;
  const std::string_view line = text.substr(start, reach);
  const std::size_t first = line.find_first_not_of(" \t");
  if (first == std::string_view::npos || line[first] == '\n' || line[first] == '#') return;
  const std::size_t tab = line.substr(0, first).find('\t');
  if (tab == std::string_view::npos) return;
  Origin{origin.source, start + tab}.refuse("a tab is used as indentation; YAML needs spaces");
}

void refuse_decimal_commas(const Node& list) {
  constexpr std::string_view problem =
      "this may be one number with a decimal comma or a thousands separator, or two numbers; write "
      "0.5 or 1500, and a space after every comma of the list";
  const Node* pair = nullptr;
  bool has_spaced_comma = false;
  bool has_chain = false;
  bool follows_bare_comma = false;
  for (std::size_t i = 0; i + 1 < list.items.size(); ++i) {
    const Node& item = *list.items[i];
    const Node& next = *list.items[i + 1];
    const std::string_view gap = gap_after(item, next);
    const bool bare_comma = gap == "," && all_digits(item.text) && all_digits(next.text);
    if (bare_comma && next.text.size() > 1 && next.text.front() == '0') item.origin.refuse(problem);
    if (bare_comma && !pair) pair = &item;
    has_spaced_comma = has_spaced_comma || gap == ", ";
    has_chain = has_chain || (bare_comma && follows_bare_comma);
    follows_bare_comma = bare_comma;
  }
  if (pair && has_spaced_comma && !has_chain) pair->origin.refuse(problem);
}

void refuse_syntax(const Origin& origin, std::string_view message, const Origin* bracket) {
  if (bracket &&
      (message == YAML::ErrorMsg::END_OF_MAP_FLOW || message == YAML::ErrorMsg::END_OF_SEQ_FLOW)) {
    bracket->refuse(fmt::format(
        "not valid YAML: this bracket is not closed, or a comma or quotes are missing before {}",
        origin.describe()));
  }
  refuse_tab_indentation(origin);
  refuse_foreign_lines(origin);
  origin.refuse(fmt::format("not valid YAML: {}{}", printable(repaired_utf8(std::string(message))),
                            advice_on(message)));
}

}  // namespace switchq::scenarios
