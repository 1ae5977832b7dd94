#include "file/override.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "file/read.hpp"
#include "file/shorthand.hpp"
#include "limits.hpp"
#include "text/encoding.hpp"
#include "text/files.hpp"
#include "text/numbers.hpp"
#include "text/utf8.hpp"

namespace switchq::scenarios {
namespace {

using Kind = Node::Kind;

/// What a node is in the scenario, as far as following a path depends on it.
enum class Role {
  scenario,
  classes,
  one_class,
  arrivals,
  where,
  distribution,
  mixture_parts,
  switchover_from,
  marked_arrivals,
  matrix_by_class,
  preemption,
  idle,
  run,
  study,
  vary,
  other
};

Role role_of(std::string_view key, Role parent) {
  struct Child {
    Role parent;
    std::string_view key;
    Role role;
  };
  constexpr Child children[] = {
      {Role::scenario, "classes", Role::classes},
      {Role::scenario, "marked_arrivals", Role::marked_arrivals},
      {Role::scenario, "preemption", Role::preemption},
      {Role::scenario, "idle", Role::idle},
      {Role::scenario, "run", Role::run},
      {Role::scenario, "study", Role::study},
      {Role::one_class, "arrivals", Role::arrivals},
      {Role::one_class, "batch", Role::distribution},
      {Role::one_class, "service", Role::distribution},
      {Role::one_class, "switchover", Role::distribution},
      {Role::one_class, "volume", Role::distribution},
      {Role::one_class, "patience", Role::distribution},
      {Role::one_class, "switchover_from", Role::switchover_from},
      {Role::arrivals, "gap", Role::distribution},
      {Role::arrivals, "where", Role::where},
      {Role::distribution, "of", Role::mixture_parts},
      {Role::marked_arrivals, "d1", Role::matrix_by_class},
      {Role::study, "vary", Role::vary},
  };
  if (parent == Role::switchover_from) return Role::distribution;
  for (const Child& child : children) {
    if (child.parent == parent && child.key == folded(key)) return child.role;
  }
  return Role::other;
}

/// Removes the keys that say in another way what `key` says, such as `rate` for `mean`.
void remove_alternatives(Node& map, std::string_view key, Role role) {
  static const std::vector<std::pair<Role, Words>> groups = {
      {Role::distribution, {"rate", "mean", "scale", "value", "mu"}},
      {Role::distribution, {"sd", "sigma", "shape"}},
      {Role::one_class, {"arrival_rate", "arrivals"}},
      {Role::arrivals, {"time", "gap"}},
      {Role::run, {"arrivals", "busy_periods"}},
  };
  for (const auto& group : groups) {
    if (group.first != role || !find_word(key, group.second)) continue;
    std::erase_if(map.entries, [&](const Entry& entry) {
      return folded(entry.key) != folded(key) && find_word(entry.key, group.second);
    });
  }
}

/// A path cut in two at a dot; `rest` is empty at its end.
struct Split {
  std::string_view head;
  std::string_view rest;
};

Split split_at(std::string_view path, std::size_t dot) {
  if (dot == std::string_view::npos) return {path, {}};
  return {path.substr(0, dot), path.substr(dot + 1)};
}

class Overrider {
 public:
  Overrider(const Node& root, NodePtr value) : value_(std::move(value)) {
    if (const Entry* classes = root.find("classes")) names_ = read_class_names(*classes->value);
  }

  /// A copy of `node` with the value at `path` below it; the value itself if `path` is empty.
  [[nodiscard]] NodePtr replaced(const Node& node, Role role, std::string_view path,
                                 const Place& place) const {
    if (path.empty()) return value_;
    if (node.is(Kind::list) && role == Role::classes) return in_classes(node, path, place);
    if (node.is(Kind::list)) return in_list(node, role, path, place);
    return in_map(as_map(Field(node, place), role, path), role, path, place);
  }

 private:
  [[nodiscard]] const Origin& origin() const { return value_->origin; }
  [[nodiscard]] Words names() const { return {names_.begin(), names_.end()}; }

  [[nodiscard]] Node as_map(const Field& field, Role role, std::string_view path) const {
    const Node& node = field.node();
    if (node.is(Kind::map)) return node;
    if (node.is(Kind::null) || role == Role::idle) return {Kind::map, origin()};
    if (role == Role::distribution) return expand_distribution(field);
    if (role == Role::preemption) return expand_preemption(field);
    field.refuse(fmt::format("is a single value, with no {} in it", in_quotes(path)));
  }

  /// Class names may hold dots, so the longest start of the path that names a class is taken.
  [[nodiscard]] std::optional<Split> split_after_class(std::string_view path) const {
    for (std::size_t dot = std::string_view::npos;;) {
      const Split split = split_at(path, dot);
      if (find_class(split.head, names())) return split;
      dot = split.head.rfind('.');
      if (dot == std::string_view::npos) return std::nullopt;
    }
  }

  [[noreturn]] void refuse_class(std::string_view path) const {
    origin().refuse(unknown_class(split_at(path, path.find('.')).head, names()));
  }

  void replace_item(Node& list, std::size_t index, Role role, std::string_view path,
                    const Place& place) const {
    if (path.empty() && value_->is(Kind::null)) {
      list.items.erase(list.items.begin() + static_cast<std::ptrdiff_t>(index));
    } else {
      list.items[index] = replaced(*list.items[index], role, path, place);
    }
  }

  [[nodiscard]] NodePtr in_classes(Node list, std::string_view path, const Place& place) const {
    const auto named = split_after_class(path);
    const Split split = named.value_or(split_at(path, path.find('.')));
    if (!named && split.head != "*") refuse_class(path);
    const auto chosen = find_class(split.head, names());
    for (std::size_t i = list.items.size(); i-- > 0;) {
      if (chosen && i != *chosen) continue;
      replace_item(list, i, Role::one_class, split.rest, (place / i).of_class(names_[i]));
    }
    return make_node(std::move(list));
  }

  [[nodiscard]] NodePtr in_list(Node list, Role role, std::string_view path,
                                const Place& place) const {
    const Split split = split_at(path, path.find('.'));
    const std::uint64_t position = parse_count(split.head).value_or(0);
    if (position < 1 || position > list.items.size()) {
      place.refuse(fmt::format("is a list of {}, counted from 1, with no entry {}",
                               list.items.size(), in_quotes(split.head)));
    }
    const Role item = role == Role::mixture_parts ? Role::distribution : Role::other;
    replace_item(list, position - 1, item, split.rest, place / (position - 1));
    return make_node(std::move(list));
  }

  /// The first key of the path, in the spelling under which `map` would hold it.
  [[nodiscard]] Split split_key(const Node& map, Role role, std::string_view path) const {
    if (role == Role::vary) {
      // Its keys are paths themselves.
      const Split last = split_at(path, path.rfind('.'));
      return find_word(last.rest, {"from", "to", "step"}) ? last : Split{path, {}};
    }
    if (role == Role::where) return {path, {}};  // a heading may hold dots
    if (role != Role::switchover_from && role != Role::matrix_by_class) {
      return split_at(path, path.find('.'));
    }
    const auto split = split_after_class(path);
    if (!split) refuse_class(path);
    for (const Entry& entry : map.entries) {
      if (find_class(entry.key, names()) == find_class(split->head, names())) {
        return {entry.key, split->rest};
      }
    }
    return *split;
  }

  [[nodiscard]] NodePtr in_map(Node map, Role role, std::string_view path,
                               const Place& place) const {
    const Split split = split_key(map, role, path);
    const std::string key(trimmed(split.head));
    if (!value_->is(Kind::null)) remove_alternatives(map, key, role);

    const std::size_t index = find_word(key, map.keys()).value_or(map.entries.size());
    if (index == map.entries.size()) {
      // A null is entered too, so that the reader sees a misspelt key.
      map.entries.push_back({key, origin(), make_node({})});
    } else if (split.rest.empty() && value_->is(Kind::null)) {
      map.entries.erase(map.entries.begin() + static_cast<std::ptrdiff_t>(index));
      return make_node(std::move(map));
    }
    Entry& entry = map.entries[index];
    entry.value = replaced(*entry.value, role_of(key, role), split.rest, place / key);
    if (split.rest.empty()) entry.key_origin = origin();
    return make_node(std::move(map));
  }

  NodePtr value_;
  std::vector<std::string> names_;
};

void check_path(std::string_view path, const Origin& origin) {
  if (path.starts_with('.') || path.ends_with('.')) {
    origin.refuse("a path is keys joined by dots, such as classes.1.arrival_rate");
  }
  if (static_cast<std::size_t>(std::count(path.begin(), path.end(), '.')) >= limits::nesting) {
    origin.refuse(fmt::format("nested deeper than the limit of {} levels", limits::nesting));
  }
}

}  // namespace

NodePtr apply_override(const Node& root, const Override& change, const std::string& file_name) {
  const std::string path = repaired_utf8(std::string(trimmed(change.path)));
  if (path.empty())
    throw InputError(file_name + ": an override needs a path, such as volume_limit");
  const std::string label = fmt::format("{}: the value for {}", file_name, printable(path));
  require_size(change.value.size(), limits::scenario_bytes, label);
  const Origin origin{
      std::make_shared<const Source>(Source{file_name, decode_text(change.value, label), path})};
  check_path(path, origin);

  const NodePtr value = parse_yaml(origin.source);
  if (!value) origin.refuse("the value is missing; write null to remove one");
  try {
    return Overrider(root, value).replaced(root, Role::scenario, path, Place{});
  } catch (const ValueError& error) {
    origin.refuse(error.what());
  }
}

}  // namespace switchq::scenarios
