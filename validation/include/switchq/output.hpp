// Results as text, JSON or CSV. docs/results.md gives the formats.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/validate.hpp>

namespace switchq {

enum class Format {
  /// A table of the main rows.
  text,
  /// A table of every row.
  full_text,
  json,
  csv,
};

/// Whether the method's values are not exact. Every output says so beside them.
bool is_approximation(Method method);

/// `seconds` is the time that solving took.
std::string render(const Scenario& scenario, const Solution& solution, double seconds,
                   Format format);
std::string render(const Scenario& scenario, const Simulation& simulation, Format format);
std::string render(const std::vector<Validation>& validations, Format format);

/// The scenario as understood: means, loads, stability, and which methods apply.
std::string describe(const Scenario& scenario, Format format);

std::string trace_csv(const Scenario& scenario, const std::vector<TraceEvent>& events);

/// `text` with control characters and invalid UTF-8 spelled out, so that it cannot drive a
/// terminal.
std::string printable(std::string_view text);

/// Something could not be written. The message names the file and the cause.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Writes the file whole or not at all: after a failure or a crash, an earlier one is intact.
/// Throws `OutputError`.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Throws `OutputError` if `write_file` is bound to fail, and leaves nothing behind.
void check_writable(const std::filesystem::path& path);

}  // namespace switchq
