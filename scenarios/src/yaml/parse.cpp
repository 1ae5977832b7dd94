// Builds the tree from yaml-cpp's events. Its own node type would accept duplicate keys, ignore
// merge keys and put no bound on aliases.
#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include "limits.hpp"
#include "text/utf8.hpp"
#include "yaml/escape.hpp"
#include "yaml/pitfalls.hpp"
#include "yaml/tree.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::string_view merge_key = "<<";

[[noreturn]] void refuse_size(const Origin& origin) {
  origin.refuse(fmt::format("more than the limit of {} values, with aliases written out",
                            limits::scenario_values));
}

/// yaml-cpp may scan all that is in brackets, at some 200 bytes a token, before its first event.
void refuse_too_many_tokens(const std::shared_ptr<const Source>& source) {
  std::size_t values = 0;
  for (std::size_t i = 0; i < source->text.size(); ++i) {
    const char c = source->text[i];
    if (c == ',' || c == '[' || c == '{' || c == '?' || c == ':') ++values;
    if (values > limits::scenario_values) refuse_size({source, i});
  }
}

void refuse_duplicate_keys(const Node& map) {
  std::map<std::string_view, const Entry*> seen;
  for (const Entry& entry : map.entries) {
    const auto [first, is_new] = seen.emplace(entry.key, &entry);
    if (is_new) continue;
    entry.key_origin.refuse(fmt::format("duplicate key {}; it is first given at {}",
                                        in_quotes(entry.key),
                                        first->second->key_origin.describe()));
  }
}

/// The map's own keys win, then those of the earlier among the merged maps.
void apply_merge_key(Node& map) {
  const auto found = std::find_if(map.entries.begin(), map.entries.end(),
                                  [](const Entry& entry) { return entry.key == merge_key; });
  if (found == map.entries.end()) return;
  const Entry merge = *found;
  map.entries.erase(found);

  std::set<std::string> taken;
  std::size_t noted = 0;
  for (const NodePtr& other :
       merge.value->is(Node::Kind::list) ? merge.value->items : std::vector{merge.value}) {
    if (!other->is(Node::Kind::map))
      merge.key_origin.refuse("\"<<\" takes a map or a list of maps");
    for (; noted < map.entries.size(); ++noted) taken.insert(folded(map.entries[noted].key));
    for (const Entry& entry : other->entries) {
      if (!taken.contains(folded(entry.key))) map.entries.push_back(entry);
    }
  }
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  [[nodiscard]] NodePtr root() const { return root_; }
  [[nodiscard]] Origin origin(const YAML::Mark& mark) const {
    return {source_, std::min<std::size_t>(std::max(mark.pos, 0), source_->text.size())};
  }

  [[nodiscard]] const Origin& document_start() const { return document_start_; }
  /// The start of the list or map in brackets that is being read, or null.
  [[nodiscard]] const Origin* innermost_bracket() const {
    return !open_.empty() && open_.back().in_brackets ? &open_.back().node.origin : nullptr;
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    document_start_ = origin(mark);
    anchors_.clear();
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The mark of an empty value is that of whatever follows it.
    const bool has_key = !open_.empty() && open_.back().awaits_value;
    const Origin at = has_key ? open_.back().node.entries.back().key_origin : origin(mark);
    count(1, at);
    add({make_node({Node::Kind::null, at}), 1, 0}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    const Origin at = begin_value(mark, tag);
    const std::size_t values = 1 + text.size() / bytes_per_value;
    count(values, at);
    add({make_scalar(repaired_utf8(unescape_punctuation(text)), at), values, 0}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) origin(mark).refuse("an alias cannot stand inside its own anchor");
    count(found->second.values, origin(mark));
    require_depth(found->second.depth, origin(mark));
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Node::Kind::list, begin_value(mark, tag), anchor, style);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Node::Kind::map, begin_value(mark, tag), anchor, style);
  }

  void OnSequenceEnd() override {
    if (open_.back().in_brackets) refuse_decimal_commas(open_.back().node);
    close();
  }

  void OnMapEnd() override {
    refuse_duplicate_keys(open_.back().node);
    apply_merge_key(open_.back().node);
    close();
  }

 private:
  /// A long text counts as several values, so that aliases cannot multiply it unseen.
  static constexpr std::size_t bytes_per_value = 32;

  struct Finished {
    NodePtr node;
    /// With aliases written out.
    std::size_t values;
    std::size_t depth;
  };

  struct Unfinished {
    Node node;
    YAML::anchor_t anchor;
    bool in_brackets;
    std::size_t values_before;
    std::size_t depth = 1;
    bool awaits_value = false;
  };

  [[nodiscard]] Origin begin_value(const YAML::Mark& mark, const std::string& tag) const {
    Origin at = origin(mark);
    if (!open_.empty() && !open_.back().in_brackets) refuse_tab_indentation(at);
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      at.refuse(fmt::format("unknown tag {}; put text that starts with \"!\" in quotes",
                            in_quotes(repaired_utf8(tag))));
    }
    return at;
  }

  void count(std::size_t values, const Origin& at) {
    values_ += values;
    if (values_ > limits::scenario_values) refuse_size(at);
  }

  void require_depth(std::size_t depth, const Origin& at) const {
    if (open_.size() + depth <= limits::nesting) return;
    at.refuse(fmt::format("nested deeper than the limit of {} levels", limits::nesting));
  }

  void open(Node::Kind kind, const Origin& at, YAML::anchor_t anchor,
            YAML::EmitterStyle::value style) {
    require_depth(1, at);
    open_.push_back({Node{kind, at}, anchor, style == YAML::EmitterStyle::Flow, values_});
    count(1, at);
  }

  void close() {
    Unfinished done = std::move(open_.back());
    open_.pop_back();
    add({make_node(std::move(done.node)), values_ - done.values_before, done.depth}, done.anchor);
  }

  void add(const Finished& value, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_.emplace(anchor, value);
    const Node& node = *value.node;
    if (open_.empty()) {
      if (node.is(Node::Kind::null) && root_) return;
      if (root_ && !root_->is(Node::Kind::null)) node.origin.refuse(second_document);
      root_ = value.node;
      return;
    }
    Unfinished& parent = open_.back();
    parent.depth = std::max(parent.depth, value.depth + 1);
    if (parent.node.is(Node::Kind::list)) {
      parent.node.items.push_back(value.node);
    } else if (std::exchange(parent.awaits_value, !parent.awaits_value)) {
      parent.node.entries.back().value = value.node;
    } else if (node.is(Node::Kind::scalar)) {
      parent.node.entries.push_back({std::string(trimmed(node.text)), node.origin, nullptr});
    } else {
      node.origin.refuse("a key must be a word; look for a stray comma, colon or bracket here");
    }
  }

  static constexpr std::string_view second_document =
      "a second document starts here, but a file holds one scenario; if none was meant, check the "
      "indentation";

  std::shared_ptr<const Source> source_;
  std::vector<Unfinished> open_;
  std::map<YAML::anchor_t, Finished> anchors_;
  std::size_t values_ = 0;
  Origin document_start_;
  NodePtr root_;
};

}  // namespace

NodePtr parse_yaml(const std::shared_ptr<const Source>& source) {
  refuse_too_many_tokens(source);
  // yaml-cpp overlooks a quote that is never closed if the text ends with a line break.
  std::istringstream stream(escape_punctuation(with_plain_layout(source->text)) + "\n#");
  TreeBuilder builder(source);
  try {
    YAML::Parser parser(stream);
    // At a stray comma it would report empty documents for ever.
    constexpr int most_documents = 3;
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == most_documents)
        builder.document_start().refuse("not valid YAML: stray text");
    }
  } catch (const YAML::Exception& error) {
    refuse_syntax(builder.origin(error.mark), error.msg, builder.innermost_bracket());
  }
  return builder.root();
}

}  // namespace switchq::scenarios
