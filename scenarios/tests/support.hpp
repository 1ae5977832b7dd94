#pragma once

#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/scenario_file.hpp>

#include "testing.hpp"

using Numbers = std::vector<double>;

/// The message of the `InputError` that `action` throws, or "accepted".
template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const switchq::InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline switchq::Scenario parsed(std::string_view text,
                                const std::vector<switchq::Override>& overrides = {}) {
  return switchq::ScenarioFile::parse(text, "t.yaml").with(overrides).scenario();
}

struct Refused {
  std::string text;
  /// A part of the message.
  std::string message;
};

inline void check_refusals(const std::vector<Refused>& cases) {
  for (const Refused& bad : cases) {
    INFO(bad.text.substr(0, 300));
    CHECK_THAT(refusal([&] { parsed(bad.text); }), ContainsSubstring(bad.message));
  }
}

/// One class on one line, to which more keys can be added.
inline const std::string one_class = "classes: [{arrival_rate: 1, service: 0.5}]\n";

inline std::string with_service(const std::string& distribution) {
  return "classes: [{arrival_rate: 1, service: " + distribution + "}]\n";
}

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directory(path_); }
  ~ScratchFolder() { std::filesystem::remove_all(path_); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
  }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() /
                                ("switchq-test-" + std::to_string(std::random_device{}()));
};
