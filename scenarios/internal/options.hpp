// Reading the value of an option, for the command and the library alike. Not installed.
#pragma once

#include <charconv>
#include <string_view>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

/// Takes "1e3" too. Throws `InputError`.
inline unsigned parse_count(std::string_view option, std::string_view text, unsigned least,
                            unsigned most) {
  double count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error == std::errc() && end == text.data() + text.size() && count >= least && count <= most &&
      count == static_cast<unsigned>(count)) {
    return static_cast<unsigned>(count);
  }
  throw InputError(
      fmt::format("{}: \"{}\" is not a whole number from {} to {}", option, text, least, most));
}

}  // namespace switchq::scenarios
