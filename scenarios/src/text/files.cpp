#include "text/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "limits.hpp"

namespace switchq::scenarios {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

[[noreturn]] void refuse_unreadable(const std::filesystem::path& path) {
  const std::string reason = std::generic_category().message(errno);
  throw InputError(fmt::format("{}: cannot be read: {}", path.string(), reason));
}

}  // namespace

void require_size(std::size_t bytes, std::size_t limit, std::string_view source) {
  if (bytes <= limit) return;
  throw InputError(
      fmt::format("{}: larger than the limit of {} MiB", source, limit / limits::mebibyte));
}

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const std::unique_ptr<std::FILE, FileCloser> file(std::fopen(path.c_str(), "rb"));
  if (!file) refuse_unreadable(path);

  std::string bytes;
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    require_size(size, limit, path.string());
    bytes.reserve(size);
  }
  std::array<char, 16384> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    require_size(bytes.size() + count, limit, path.string());
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) refuse_unreadable(path);
  return bytes;
}

}  // namespace switchq::scenarios
