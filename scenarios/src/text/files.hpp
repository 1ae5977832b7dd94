#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace switchq::scenarios {

/// The bytes of a file or a pipe. Throws `InputError` if it cannot be read or holds more than
/// `limit`.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

void require_size(std::size_t bytes, std::size_t limit, std::string_view source);

}  // namespace switchq::scenarios
