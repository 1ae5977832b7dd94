#include <switchq/scenario_file.hpp>

#include "file/override.hpp"
#include "file/read.hpp"
#include "limits.hpp"
#include "text/encoding.hpp"
#include "text/files.hpp"

namespace switchq {
namespace scenarios {
namespace {

/// Text pasted from a web page is often indented with no-break spaces.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00a0";
  std::string plain;
  for (std::size_t at = 0; (at = text.find(no_break_space)) != std::string_view::npos;) {
    plain.append(text.substr(0, at)).push_back(' ');
    text.remove_prefix(at + no_break_space.size());
  }
  return plain.append(text);
}

/// The origin of the value at fault or, if it is not in the tree, of the nearest one above it.
Origin origin_of(const ValueError& error, const Node& root) {
  const Node* node = &root;
  for (const Step& step : error.path()) {
    if (const auto* index = std::get_if<std::size_t>(&step)) {
      if (*index >= node->items.size()) break;
      node = node->items[*index].get();
      continue;
    }
    const Entry* entry = node->find(std::get<std::string>(step));
    if (!entry) break;
    const bool is_last = &step == &error.path().back();
    if (is_last && error.blame() == ValueError::Blame::key) return entry->key_origin;
    node = entry->value.get();
  }
  return node->origin;
}

/// The place where the file's study names this path, or null.
const Origin* study_origin(const Node& root, std::string_view path) {
  const Entry* study = root.find("study");
  if (!study) return nullptr;
  const Entry* find = study->value->find("find");
  if (find) {
    const bool is_list = find->value->is(Node::Kind::list);
    for (const NodePtr& item : is_list ? find->value->items : std::vector{find->value}) {
      if (trimmed(item->text) == path) return &item->origin;
    }
  }
  const Entry* vary = study->value->find("vary");
  const Entry* axis = vary ? vary->value->find(path) : nullptr;
  return axis ? &axis->key_origin : nullptr;
}

}  // namespace
}  // namespace scenarios

struct ScenarioFile::Document {
  /// As in the file.
  scenarios::NodePtr original;
  /// With the overrides.
  scenarios::NodePtr root;
  std::shared_ptr<scenarios::DataFiles> data;
  DataArrays arrays;
};

ScenarioFile::ScenarioFile(std::shared_ptr<const Document> document)
    : document_(std::move(document)) {}

ScenarioFile ScenarioFile::open(const std::filesystem::path& path) {
  return parse(scenarios::read_bytes(path, limits::scenario_bytes), path);
}

ScenarioFile ScenarioFile::parse(std::string_view text, const std::filesystem::path& path) {
  return parse(text, path, {});
}

ScenarioFile ScenarioFile::parse(std::string_view text, const std::filesystem::path& path,
                                 DataArrays arrays) {
  using namespace scenarios;
  const std::string name = path.string();
  require_size(text.size(), limits::scenario_bytes, name);
  const auto source = std::make_shared<const Source>(
      Source{name, with_plain_spaces(decode_text(std::string(text), name))});
  refuse_other_code_pages(text, name);
  const NodePtr root = parse_yaml(source);
  if (!root || !root->is(Node::Kind::map)) {
    Origin{source}.refuse("not a scenario: it needs the key \"classes\", with a list of classes");
  }
  const auto data = std::make_shared<DataFiles>(path.parent_path());
  return ScenarioFile(
      std::make_shared<const Document>(Document{root, root, data, std::move(arrays)}));
}

ScenarioFile ScenarioFile::with(const std::vector<Override>& overrides) const {
  using namespace scenarios;
  Document variant = *document_;
  const Node& original = *variant.original;
  for (const Override& change : overrides) {
    const Origin* in_study = study_origin(original, trimmed(change.path));
    const std::string place = in_study ? in_study->describe() : original.origin.source->name;
    variant.root = apply_override(*variant.root, change, place);
  }
  return ScenarioFile(std::make_shared<const Document>(std::move(variant)));
}

Scenario ScenarioFile::scenario() const {
  try {
    Scenario read = scenarios::read_tree(*document_->root, *document_->data, document_->arrays);
    document_->data->release_texts();
    return resolve(std::move(read));
  } catch (const scenarios::ValueError& error) {
    scenarios::origin_of(error, *document_->root).refuse(error.what());
  }
}

Scenario read_scenario(const std::filesystem::path& path) {
  return ScenarioFile::open(path).scenario();
}

}  // namespace switchq
