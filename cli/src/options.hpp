// What the command line asks for.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include <switchq/commands.hpp>

namespace switchq::cli {

/// A path is empty if its option was not given.
struct Options {
  std::vector<std::filesystem::path> files;
  /// From --set, then --seed and --arrivals.
  std::vector<Override> overrides;
  Format format = Format::text;
  /// Those that go to the library as they are.
  CommandOptions command;
  std::filesystem::path reference;
  std::filesystem::path report;
  std::filesystem::path trace;
  std::size_t trace_events = 1000;
  /// As it could be typed again.
  std::string command_line;
};

}  // namespace switchq::cli
