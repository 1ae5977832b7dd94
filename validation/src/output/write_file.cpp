#include <switchq/output.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include <fmt/format.h>

namespace switchq {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, int error) {
  throw OutputError(
      fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(error)));
}

/// An open file whose failures are reported under the name that the user gave.
class File {
 public:
  File(const fs::path& path, int flags, fs::path name)
      : name_(std::move(name)), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail(name_, errno);
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { ::close(descriptor_); }

  void write(std::string_view content) const {
    while (!content.empty()) {
      const auto written = ::write(descriptor_, content.data(), content.size());
      if (written < 0 && errno != EINTR) fail(name_, errno);
      if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  /// Some file systems report a full disk only here.
  void sync() const {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail(name_, errno);
  }

 private:
  fs::path name_;
  int descriptor_;
};

/// A new file beside the target, which takes the target's place or else disappears.
class Draft {
 public:
  explicit Draft(const fs::path& name)
      : name_(name),
        target_(behind_links(name)),
        path_(unused_name(target_)),
        file_(path_, O_WRONLY | O_CREAT | O_EXCL, name) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { ::unlink(path_.c_str()); }

  void publish(std::string_view content) const {
    file_.write(content);
    file_.sync();
    std::error_code error;
    const fs::file_status earlier = fs::status(target_, error);
    if (fs::exists(earlier)) fs::permissions(path_, earlier.permissions(), error);
    fs::rename(path_, target_, error);
    if (error) fail(name_, error.value());
  }

 private:
  static fs::path behind_links(const fs::path& path) {
    std::error_code error;
    fs::path target = fs::weakly_canonical(path, error);
    if (error) fail(path, error.value());
    return target;
  }

  static fs::path unused_name(const fs::path& target) {
    static std::atomic<unsigned> drafts = 0;
    fs::path path;
    std::error_code error;
    do {
      path = target.parent_path() / fmt::format(".switchq-{}-{}.tmp", ::getpid(), drafts++);
    } while (fs::exists(path, error));
    return path;
  }

  fs::path name_;
  fs::path target_;
  fs::path path_;
  File file_;
};

/// Pipes and devices, such as /dev/stdout, are written to and never replaced.
bool is_stream(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_directory(status)) fail(path, EISDIR);
  if (!path.has_filename()) fail(path, ENOENT);
  if (fs::exists(status) && ::access(path.c_str(), W_OK) != 0) fail(path, errno);
  return fs::is_other(status);
}

}  // namespace

void write_file(const fs::path& path, std::string_view content) {
  if (is_stream(path)) {
    File(path, O_WRONLY, path).write(content);
  } else {
    Draft(path).publish(content);
  }
}

void check_writable(const fs::path& path) {
  if (!is_stream(path)) const Draft trial(path);
}

}  // namespace switchq
