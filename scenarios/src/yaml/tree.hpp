// A YAML document as a tree that knows where each value came from.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "text/wording.hpp"

namespace switchq::scenarios {

/// A file, or the value of an override.
struct Source {
  /// Of the file, in either case.
  std::string name;
  std::string text;
  /// Empty for the file's own text.
  std::string override_path;
};

struct Origin {
  std::shared_ptr<const Source> source;
  /// In bytes, into the source's text.
  std::size_t offset = 0;

  /// "router.yaml:7:5", or for an override "router.yaml: with servers=0".
  [[nodiscard]] std::string describe() const;
  [[noreturn]] void refuse(std::string_view problem) const;
};

struct Node;
/// Nodes never change, so aliases, variants and threads can share them.
using NodePtr = std::shared_ptr<const Node>;

struct Entry {
  std::string key;
  Origin key_origin;
  NodePtr value;
};

struct Node {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  Origin origin;
  std::string text;
  std::vector<NodePtr> items;
  std::vector<Entry> entries;

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] Words keys() const;
  /// The entry that `find_word` matches, or null.
  [[nodiscard]] const Entry* find(std::string_view key) const;
};

NodePtr make_node(Node node);
NodePtr make_scalar(std::string text, Origin origin);

/// The one document in the source, with aliases and merge keys resolved; null if there is none.
/// Throws `InputError`.
NodePtr parse_yaml(const std::shared_ptr<const Source>& source);

/// One line of YAML that reads back to the same tree.
std::string to_yaml(const Node& node);

/// The tree as JSON on one line. A scalar that spells a JSON number is written as one.
std::string to_json(const Node& node);

/// A JSON string, which is also a YAML string. Any bytes give valid UTF-8.
std::string json_string(std::string_view text);

}  // namespace switchq::scenarios
