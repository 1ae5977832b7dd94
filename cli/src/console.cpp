#include "console.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <exception>
#include <system_error>

#include <switchq/output.hpp>

namespace switchq::cli {
namespace {

/// Unbuffered, so that results are in a pipe whole before a reader such as `head` can close it.
bool put(int stream, std::string_view text) {
  while (!text.empty()) {
    const auto written = ::write(stream, text.data(), text.size());
    if (written < 0 && errno == EAGAIN) {
      // The caller made the stream non-blocking, and its reader has fallen behind.
      pollfd room{.fd = stream, .events = POLLOUT};
      ::poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      return false;
    }
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

std::size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void Console::print(std::string_view text) const {
  if (silent_ || put(STDOUT_FILENO, text)) return;
  throw OutputError("cannot write to standard output: " + std::generic_category().message(errno));
}

void Console::message(std::string_view text) const {
  if (!silent_) put(STDERR_FILENO, printable(text) + '\n');
}

bool Console::has_status_line() const {
  const char* terminal = std::getenv("TERM");
  const bool dumb = terminal != nullptr && std::string_view(terminal) == "dumb";
  return !silent_ && !dumb && ::isatty(STDERR_FILENO) == 1;
}

void Console::status(std::string_view text) const {
  if (!has_status_line()) return;
  // A line that wrapped could not be redrawn. No character takes more columns than bytes.
  std::string line = printable(text);
  std::size_t end = std::min(line.size(), terminal_columns() - 1);
  while (end > 0 && (line[end] & 0xC0) == 0x80) --end;
  line.resize(end);
  put(STDERR_FILENO, "\r" + line + "\x1b[K");
}

void Console::check_writable(const std::filesystem::path& path) const {
  if (!silent_ && !path.empty()) switchq::check_writable(path);
}

void Console::write_file(const std::filesystem::path& path, const Content& content) const {
  if (!silent_ && !path.empty()) switchq::write_file(path, content());
}

void Console::deliver(std::string_view results, const std::filesystem::path& report_path,
                      const Content& report) const {
  std::exception_ptr failure;
  try {
    print(results);
  } catch (const OutputError&) {
    failure = std::current_exception();
  }
  write_file(report_path, [&] {
    status("drawing the report");
    std::string page = report();
    status("");
    return page;
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace switchq::cli
