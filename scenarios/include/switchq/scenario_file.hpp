// Scenarios as YAML or JSON text. docs/scenario.md lists the keys.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq {

/// Replaces one value, as `--set PATH=VALUE` does. `value` is YAML text.
struct Override {
  std::string path;
  std::string value;
};

/// Measured data in memory, by name. In a scenario, such a name stands for its list of numbers in
/// the `values` of an empirical distribution, in `pairs`, and in a trace without a file.
using DataArrays = std::map<std::string, std::shared_ptr<const std::vector<double>>>;

/// A parsed scenario file, from which variants can be made. Everything here throws `InputError`.
class ScenarioFile {
 public:
  static ScenarioFile open(const std::filesystem::path& path);
  /// `path` is used in messages and to find data files.
  static ScenarioFile parse(std::string_view text, const std::filesystem::path& path = "scenario");
  static ScenarioFile parse(std::string_view text, const std::filesystem::path& path,
                            DataArrays arrays);

  /// A copy with these values replaced, in order.
  [[nodiscard]] ScenarioFile with(const std::vector<Override>& overrides) const;

  /// The checked and resolved scenario.
  [[nodiscard]] Scenario scenario() const;

 private:
  struct Document;
  explicit ScenarioFile(std::shared_ptr<const Document> document);
  std::shared_ptr<const Document> document_;
};

/// Short for `ScenarioFile::open(path).scenario()`.
Scenario read_scenario(const std::filesystem::path& path);

/// The scenario as JSON that reads back to the same scenario.
std::string to_json(const Scenario& scenario);

}  // namespace switchq
