#include "text/utf8.hpp"

#include <algorithm>
#include <array>

#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

char32_t from_windows_1252(unsigned char byte) {
  // Elsewhere the code page agrees with Unicode.
  constexpr std::u32string_view from_0x80 =
      U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  static_assert(from_0x80.size() == 32);
  return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

}  // namespace

bool is_character(char32_t code) { return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff); }

Character first_character(std::string_view utf8) {
  const auto lead = static_cast<unsigned char>(utf8.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || utf8.size() < length) return {};
  char32_t code = lead & (0x7fU >> length);
  for (const char byte : utf8.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return {};
    code = code << 6 | (byte & 0x3f);
  }
  constexpr std::array<char32_t, 5> smallest_of_length = {0, 0, 0x80, 0x800, 0x10000};
  if (code < smallest_of_length[length] || !is_character(code)) return {};
  return {code, length};
}

void append_utf8(std::string& text, char32_t code) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead_bits = {0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead_bits[trailing] | code >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i)
    text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

char32_t join_surrogates(char32_t high, char32_t low) {
  if (high < 0xd800 || high > 0xdbff || low < 0xdc00 || low > 0xdfff) return 0;
  return 0x10000 + ((high - 0xd800) << 10 | (low - 0xdc00));
}

std::string repaired_utf8(std::string text) {
  if (count_bytes(text, [](unsigned char c) { return c >= 0x80; }) == 0) return text;
  std::string repaired;
  repaired.reserve(text.size());
  for (std::string_view rest = text; !rest.empty();) {
    const auto [code, length] = first_character(rest);
    append_utf8(repaired, length > 0 ? code : from_windows_1252(rest.front()));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return repaired;
}

}  // namespace switchq::scenarios
