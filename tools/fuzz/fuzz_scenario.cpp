// Any text is refused with `InputError`, or gives a scenario that comes back from its own JSON.
// A first line "@PATH=VALUE" is an override.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include <switchq/scenario_file.hpp>

#include "limits.hpp"
#include "text/encoding.hpp"
#include "yaml/tree.hpp"

namespace {

using namespace switchq;

bool has_separator(const scenarios::Node& node) {
  return node.text.find_first_of("/\\") != std::string::npos ||
         std::any_of(node.items.begin(), node.items.end(),
                     [](const auto& item) { return has_separator(*item); }) ||
         std::any_of(node.entries.begin(), node.entries.end(),
                     [](const auto& entry) { return has_separator(*entry.value); });
}

/// Whether a value could name a file outside the working folder. Escapes and encodings can hide
/// a slash, so this looks at the parsed values.
bool may_leave_folder(const std::string& yaml) {
  const auto root = scenarios::parse_yaml(std::make_shared<const scenarios::Source>(
      scenarios::Source{"input", scenarios::decode_text(yaml, "input")}));
  return root && has_separator(*root);
}

std::optional<Scenario> read(std::string text) {
  std::vector<Override> overrides;
  const std::size_t line_end = text.find('\n');
  const std::size_t equals = text.find('=');
  if (text.starts_with('@') && equals < line_end) {
    overrides.push_back(
        {text.substr(1, equals - 1), text.substr(equals + 1, line_end - equals - 1)});
    text.erase(0, line_end);
  }
  try {
    // A no-break space can change how a file parses, and so what the check below has seen.
    const ScenarioFile file = ScenarioFile::parse(text).with(overrides);
    if (scenarios::decode_text(text, "input").find("\u00a0") != std::string::npos) return {};
    if (may_leave_folder(text)) return {};
    if (!overrides.empty() && may_leave_folder(overrides[0].value)) return {};
    return file.scenario();
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto scenario = read(std::string(data, data + size));
  if (!scenario) return 0;
  const std::string json = to_json(*scenario);
  // Written out in full, a scenario may pass the limit on values; a shorter text cannot.
  if (json.size() > limits::scenario_values) return 0;
  if (to_json(ScenarioFile::parse(json).scenario()) != json) std::abort();
  return 0;
}
