// What the command line asks for.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include <switchq/output.hpp>
#include <switchq/scenario_file.hpp>

namespace switchq::cli {

/// A path is empty if its option was not given.
struct Options {
  std::vector<std::filesystem::path> files;
  /// From --set, then --seed and --arrivals.
  std::vector<Override> overrides;
  Format format = Format::text;
  unsigned threads = 0;
  Method method = Method::automatic;
  std::vector<Metric> metrics;
  std::filesystem::path reference;
  std::filesystem::path report;
  std::filesystem::path trace;
  std::size_t trace_events = 1000;
  std::filesystem::path out;
  bool always_simulate = false;
  /// As it could be typed again.
  std::string command_line;
};

}  // namespace switchq::cli
