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

}  // namespace switchq::scenarios
