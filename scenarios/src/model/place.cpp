#include "model/place.hpp"

#include <utility>

#include <fmt/format.h>

#include "text/wording.hpp"

namespace switchq::scenarios {

ValueError::ValueError(const std::string& message, Path path, Blame blame)
    : InputError(message), path_(std::move(path)), blame_(blame) {}

Place Place::operator/(std::string_view key) const {
  Place child = *this;
  child.path_.emplace_back(std::string(key));
  return child;
}

Place Place::operator/(std::size_t index) const {
  Place child = *this;
  child.path_.emplace_back(index);
  return child;
}

Place Place::of_class(std::string_view name) const {
  Place labelled = *this;
  labelled.label_ = "class " + in_quotes(name);
  labelled.labelled_steps_ = path_.size();
  return labelled;
}

// Lists count from 1, as they do in the path of an override.
std::string Place::description() const {
  std::string text = label_;
  for (std::size_t i = labelled_steps_; i < path_.size(); ++i) {
    if (!text.empty()) text += i == labelled_steps_ ? ": " : ".";
    const auto* key = std::get_if<std::string>(&path_[i]);
    text += key ? printable(*key) : std::to_string(std::get<std::size_t>(path_[i]) + 1);
  }
  return text;
}

void Place::refuse(std::string_view predicate) const {
  const std::string subject = path_.empty() ? "the scenario" : description();
  throw ValueError(fmt::format("{} {}", subject, predicate), path_, ValueError::Blame::value);
}

void Place::refuse_key(std::string_view key, std::string_view problem) const {
  const std::string context = path_.empty() ? "" : description() + ": ";
  throw ValueError(context + std::string(problem), (*this / key).path_, ValueError::Blame::key);
}

}  // namespace switchq::scenarios
