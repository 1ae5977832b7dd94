// All that the command prints or writes goes through here.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace switchq::cli {

class Console {
 public:
  using Content = std::function<std::string()>;

  /// A silent console does nothing at all. In a cluster, all processes but one have such a one.
  explicit Console(bool silent = false) : silent_(silent) {}

  /// To standard output. Throws `OutputError`.
  void print(std::string_view text) const;

  /// To standard error, as a line of its own.
  void message(std::string_view text) const;

  /// Whether standard error is a terminal on which a line can be redrawn.
  [[nodiscard]] bool has_status_line() const;

  /// Replaces that line; empty text removes it.
  void status(std::string_view text) const;

  /// These two do nothing for an empty path. They throw `OutputError`.
  void check_writable(const std::filesystem::path& path) const;
  void write_file(const std::filesystem::path& path, const Content& content) const;

  /// Prints the results, then writes the report even if printing failed: the run may have been
  /// long.
  void deliver(std::string_view results, const std::filesystem::path& report_path,
               const Content& report) const;

 private:
  bool silent_;
};

}  // namespace switchq::cli
