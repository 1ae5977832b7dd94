#include "file/shorthand.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "text/numbers.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

struct Shorthand {
  Words names;
  std::string_view dist;
  Words parameters;
  std::string_view form;
};

const Shorthand* shorthand_named(std::string_view name) {
  static const std::vector<Shorthand> all = {
      {{"Exp", "exponential"}, "exponential", {"rate"}, "Exp(rate)"},
      {{"Er", "erlang"}, "erlang", {"k", "rate"}, "Er(k, rate)"},
      {{"U", "uniform"}, "uniform", {"min", "max"}, "U[min, max]"},
  };
  for (const Shorthand& shorthand : all) {
    if (find_word(name, shorthand.names)) return &shorthand;
  }
  return nullptr;
}

Words split_arguments(std::string_view text) {
  const char separator = text.find(';') == std::string_view::npos ? ',' : ';';
  Words arguments;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    arguments.push_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return arguments;
}

void add(Node& map, std::string_view key, std::string_view value) {
  map.entries.push_back(
      {std::string(key), map.origin, make_scalar(std::string(value), map.origin)});
}

}  // namespace

Node expand_distribution(const Field& field) {
  if (!field.node().is(Node::Kind::scalar)) return field.node();
  const std::string typed = field.text();
  const std::string_view text = typed;
  Node map{Node::Kind::map, field.node().origin};
  if (parse_number(text) || parse_duration(text)) {
    add(map, "dist", "deterministic");
    add(map, "value", text);
    return map;
  }

  const std::size_t open = text.find_first_of("([");
  const Shorthand* shorthand = shorthand_named(text.substr(0, open));
  if (!shorthand || open == std::string_view::npos ||
      !text.ends_with(text[open] == '(' ? ')' : ']')) {
    field.refuse_as_not("Exp(rate), Er(k, rate), U[min, max], {dist: ...} or a number");
  }
  const Words arguments = split_arguments(text.substr(open + 1, text.size() - open - 2));
  if (arguments.size() != shorthand->parameters.size()) {
    const bool too_many = arguments.size() > shorthand->parameters.size();
    field.refuse(fmt::format(
        "must have the form {}, not {}{}", shorthand->form, in_quotes(text),
        too_many ? "; write 0.5 or 1000, with no decimal comma or thousands separator" : ""));
  }
  add(map, "dist", shorthand->dist);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    add(map, shorthand->parameters[i], arguments[i]);
  return map;
}

std::optional<std::string_view> service_rule_meant(std::string_view word) {
  const Words& rules = names_of<ServiceRule>();
  if (const auto index = find_word(word, rules)) return rules[*index];
  return synonym_among(word, rules);
}

Node expand_preemption(const Field& field) {
  if (!field.node().is(Node::Kind::scalar)) return field.node();
  const auto scheme = find_word(field.text(), {"P11", "P12", "P21", "P22"});
  if (!scheme) {
    const auto rule = service_rule_meant(field.text());
    if (!rule) field.refuse_as_not("P11, P12, P21, P22 or {switchover: RULE, service: RULE}");
    field.refuse(
        fmt::format("cannot be {}; write {{service: {}}}", in_quotes(field.text()), *rule));
  }
  Node map{Node::Kind::map, field.node().origin};
  add(map, "switchover", *scheme / 2 == 0 ? "resume" : "repeat");
  add(map, "service", *scheme % 2 == 0 ? "resume" : "repeat");
  return map;
}

}  // namespace switchq::scenarios
