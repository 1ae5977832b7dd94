// Reading the command line.
#pragma once

#include <string>

#include "commands.hpp"
#include "options.hpp"

namespace switchq::cli {

struct Request {
  /// Null for --help and --version, which only need `answer` printed.
  Status (*command)(const Job&) = nullptr;
  /// Whether the command simulates, and so can use several processes.
  bool shares_work = false;
  Options options;
  std::string answer;
};

/// Throws `InputError`.
Request parse_arguments(int argc, const char* const* argv);

}  // namespace switchq::cli
