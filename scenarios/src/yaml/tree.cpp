#include "yaml/tree.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

std::string Origin::describe() const {
  if (!source->override_path.empty()) {
    return fmt::format("{}: with {}={}", source->name, printable(source->override_path),
                       printable(source->text));
  }
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char byte) { return (byte & 0xc0) != 0x80; };
  return fmt::format("{}:{}:{}", source->name, 1 + std::count(before.begin(), before.end(), '\n'),
                     1 + std::count_if(line.begin(), line.end(), starts_character));
}

void Origin::refuse(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}", describe(), problem));
}

Words Node::keys() const {
  Words all;
  all.reserve(entries.size());
  for (const Entry& entry : entries) all.emplace_back(entry.key);
  return all;
}

const Entry* Node::find(std::string_view key) const {
  const auto index = find_word(key, keys());
  return index ? &entries[*index] : nullptr;
}

NodePtr make_node(Node node) { return std::make_shared<const Node>(std::move(node)); }

NodePtr make_scalar(std::string text, Origin origin) {
  return make_node({Node::Kind::scalar, std::move(origin), std::move(text)});
}

}  // namespace switchq::scenarios
