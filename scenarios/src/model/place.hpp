// Where a value sits in a scenario, so that a complaint about it can be traced to a line.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

/// A key of a map, or an index into a list.
using Step = std::variant<std::string, std::size_t>;
using Path = std::vector<Step>;

/// Bad input whose path is known. `ScenarioFile` puts the file, line and column in front.
class ValueError : public InputError {
 public:
  enum class Blame { value, key };

  ValueError(const std::string& message, Path path, Blame blame);
  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] Blame blame() const { return blame_; }

 private:
  Path path_;
  Blame blame_;
};

class Place {
 public:
  Place operator/(std::string_view key) const;
  Place operator/(std::size_t index) const;
  /// The same place, under the name of the class that it holds.
  [[nodiscard]] Place of_class(std::string_view name) const;

  /// Throws with the value as the subject: `class "bulk": service.rate <predicate>`.
  [[noreturn]] void refuse(std::string_view predicate) const;
  /// Throws for one of a map's keys: `class "bulk": service: <problem>`.
  [[noreturn]] void refuse_key(std::string_view key, std::string_view problem) const;

 private:
  [[nodiscard]] std::string description() const;

  Path path_;
  /// Stands for the first `labelled_steps_` steps in messages.
  std::string label_;
  std::size_t labelled_steps_ = 0;
};

}  // namespace switchq::scenarios
