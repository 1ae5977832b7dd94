#include "text/encoding.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\ufeff";

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

/// Without a byte-order mark, UTF-16 shows in its ASCII characters, whose high byte is zero.
/// Digits, spaces and punctuation are at least an eighth of a table or a scenario in any script.
/// Zeros that come from damage are either few, or in both halves alike.
std::optional<WideEncoding> unmarked_utf16(std::string_view bytes) {
  constexpr std::size_t sample_bytes = 4096;
  const std::string_view sample = bytes.substr(0, sample_bytes);
  std::size_t zeros[2] = {0, 0};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  const std::size_t characters = sample.size() / 2;
  if (more < 2 || 8 * more < characters || 4 * fewer > more) return std::nullopt;
  return WideEncoding{2, zeros[0] > zeros[1]};
}

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xff\xfe")) return WideEncoding{2, false};
  if (bytes.starts_with("\xfe\xff")) return WideEncoding{2, true};
  return bytes.size() % 2 == 0 ? unmarked_utf16(bytes) : std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding, std::string_view source) {
  const auto [width, big_endian] = encoding;
  const auto unit_at = [&, width = width, big_endian = big_endian](std::size_t offset) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width && offset + width <= bytes.size(); ++i) {
      unit =
          unit << 8 | static_cast<unsigned char>(bytes[offset + (big_endian ? i : width - 1 - i)]);
    }
    return unit;
  };
  std::string text;
  text.reserve(bytes.size() / width);
  for (std::size_t offset = 0; offset < bytes.size(); offset += width) {
    char32_t code = unit_at(offset);
    if (width == 2 && !is_character(code)) {
      offset += width;
      code = join_surrogates(code, unit_at(offset));
    }
    if (code == 0 || !is_character(code)) {
      throw InputError(fmt::format(
          "{}: not a text file, or a damaged one in UTF-{}; save it as UTF-8", source, 8 * width));
    }
    append_utf8(text, code);
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

void refuse_control_characters(std::string_view text, std::string_view source) {
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; };
  if (count_bytes(text, is_control) == 0) return;
  const auto found = std::ranges::find_if(text, is_control);
  throw InputError(fmt::format("{}:{}: control character 0x{:02x}; is this a text file?", source,
                               1 + std::count(text.begin(), found, '\n'), int{*found}));
}

}  // namespace

void refuse_other_code_pages(std::string_view bytes, std::string_view source) {
  // Western words have their accented letters singly or in pairs; other scripts fill whole words.
  constexpr int telling_run = 4;
  if (wide_encoding(bytes)) return;
  for (std::size_t number = 1; !bytes.empty(); ++number) {
    const std::string_view line = bytes.substr(0, bytes.find('\n'));
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    const std::string content(line.substr(0, line.find('#')));
    const auto run = std::search_n(content.begin(), content.end(), telling_run, 0x80,
                                   [](unsigned char byte, int least) { return byte >= least; });
    if (run == content.end() || repaired_utf8(content) == content) continue;
    throw InputError(
        fmt::format("{}:{}: text in an unknown code page; save the file as UTF-8", source, number));
  }
}

std::string decode_text(std::string bytes, std::string_view source) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0") ||
      bytes.starts_with("\x1f\x8b")) {
    throw InputError(fmt::format(
        "{}: a workbook or a compressed file, not text; save or unpack it as plain text", source));
  }
  const auto wide = wide_encoding(bytes);
  std::string text = wide ? from_wide(bytes, *wide, source) : repaired_utf8(std::move(bytes));
  std::size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(byte_order_mark)) {
    start += byte_order_mark.size();
  }
  text.erase(0, start);
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  refuse_control_characters(text, source);
  return text;
}

}  // namespace switchq::scenarios
