#include <algorithm>

#include <fmt/format.h>

#include "text/numbers.hpp"
#include "text/utf8.hpp"
#include "yaml/tree.hpp"

namespace switchq::scenarios {
namespace {

bool is_json_number(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t e = text.find_first_of("eE");
  if (e != std::string_view::npos) {
    const bool has_sign = text.find_first_of("+-", e) == e + 1;
    if (!all_digits(text.substr(e + (has_sign ? 2 : 1)))) return false;
  }
  const std::string_view mantissa = text.substr(0, e);
  const std::size_t point = mantissa.find('.');
  if (point != std::string_view::npos && !all_digits(mantissa.substr(point + 1))) return false;
  const std::string_view whole = mantissa.substr(0, point);
  return all_digits(whole) && (whole == "0" || whole.front() != '0') && parse_number(text);
}

/// Errs on the side of quoting.
bool needs_no_quotes(std::string_view text) {
  const auto is_harmless = [](char c) {
    return is_word_character(c) || std::string_view(".+-/()").find(c) != std::string_view::npos;
  };
  if (is_json_number(text)) return true;
  return !text.empty() && is_word_character(text.front()) && folded(text) != "null" &&
         std::all_of(text.begin(), text.end(), is_harmless);
}

std::string yaml_scalar(std::string_view text) {
  return needs_no_quotes(text) ? std::string(text) : json_string(text);
}

std::string json_scalar(std::string_view text) {
  return is_json_number(text) ? std::string(text) : json_string(text);
}

using Spelling = std::string (*)(std::string_view);

std::string write(const Node& node, Spelling key, Spelling scalar) {
  if (node.is(Node::Kind::null)) return "null";
  if (node.is(Node::Kind::scalar)) return scalar(node.text);
  std::string text;
  const auto append = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  for (const NodePtr& item : node.items) append(write(*item, key, scalar));
  for (const Entry& entry : node.entries) {
    append(key(entry.key) + ": " + write(*entry.value, key, scalar));
  }
  return node.is(Node::Kind::list) ? '[' + text + ']' : '{' + text + '}';
}

/// Control characters, and those that a reader may take for white space.
bool needs_escape(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0xa0) || code == 0x2028 || code == 0x2029 ||
         code == 0xfeff || code == 0xfffe || code == 0xffff;
}

}  // namespace

std::string json_string(std::string_view text) {
  const std::string valid = repaired_utf8(std::string(text));
  std::string result = "\"";
  for (std::string_view rest = valid; !rest.empty();) {
    const auto [code, length] = first_character(rest);
    if (needs_escape(code)) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      if (code == '"' || code == '\\') result += '\\';
      result += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return result + '"';
}

std::string to_yaml(const Node& node) { return write(node, yaml_scalar, yaml_scalar); }

std::string to_json(const Node& node) { return write(node, json_string, json_scalar); }

}  // namespace switchq::scenarios
