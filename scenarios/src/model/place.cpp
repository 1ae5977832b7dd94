#include "model/place.hpp"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "limits.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {
namespace {

bool has_allowed_magnitude(double value) {
  return value >= limits::smallest_magnitude && value <= limits::largest_magnitude;
}

void require_finite(double value, const Place& place) {
  if (!std::isfinite(value)) place.refuse(fmt::format("must be a finite number, not {}", value));
}

}  // namespace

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

void require_between(double value, double low, double high, const Place& place) {
  require_finite(value, place);
  if (value < low || value > high) {
    place.refuse(fmt::format("must be between {} and {}, not {}", low, high, value));
  }
}

void require_positive(double value, const Place& place) {
  require_finite(value, place);
  if (value <= 0) place.refuse(fmt::format("must be positive, not {}", value));
  if (!has_allowed_magnitude(value)) {
    place.refuse(fmt::format("is {}, outside the limits of {} to {}; choose another unit", value,
                             limits::smallest_magnitude, limits::largest_magnitude));
  }
}

void require_non_negative(double value, const Place& place) {
  require_finite(value, place);
  if (value < 0) place.refuse(fmt::format("must not be negative, but is {}", value));
  if (value > 0) require_positive(value, place);
}

// Lists can be long, so these build an entry's place only once it is known to be at fault.
void require_each_positive(const std::vector<double>& values, const Place& place) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (has_allowed_magnitude(values[i])) continue;
    require_positive(values[i], values.size() == 1 ? place : place / i);
  }
}

void require_each_non_negative(const std::vector<double>& values, const Place& place) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0 || has_allowed_magnitude(values[i])) continue;
    require_non_negative(values[i], values.size() == 1 ? place : place / i);
  }
}

void require_entries(std::size_t count, std::size_t least, std::size_t most, const Place& place) {
  if (count >= least && count <= most) return;
  if (least == most) {
    place.refuse(
        fmt::format("must have {} {}, not {}", most, most == 1 ? "entry" : "entries", count));
  }
  if (count == 0) place.refuse("must not be empty");
  place.refuse(fmt::format("has {} entries; the limit is {}", count, most));
}

}  // namespace switchq::scenarios
