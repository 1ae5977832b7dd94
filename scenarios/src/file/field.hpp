// Typed access to the values of a scenario file. Whatever does not fit throws `ValueError`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/names.hpp"
#include "model/place.hpp"
#include "yaml/tree.hpp"

namespace switchq::scenarios {

class Field {
 public:
  Field(const Node& node, Place place) : node_(&node), place_(std::move(place)) {}

  [[nodiscard]] const Node& node() const { return *node_; }
  [[nodiscard]] const Place& place() const { return place_; }
  [[noreturn]] void refuse(std::string_view predicate) const { place_.refuse(predicate); }
  /// "... must be <what>, not <the value>".
  [[noreturn]] void refuse_as_not(std::string_view what) const;

  /// Trimmed.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::uint64_t count(std::uint64_t most) const;
  /// A whole number from −`most` to `most`.
  [[nodiscard]] std::int64_t integer(std::int64_t most) const;
  [[nodiscard]] bool flag() const;
  /// The index of the word among `choices`.
  [[nodiscard]] std::size_t one_of(const Words& choices) const;

  template <class Enum>
  [[nodiscard]] Enum choice() const {
    return static_cast<Enum>(one_of(names_of<Enum>()));
  }

  /// The entries of a list. A lone value stands for a list of one.
  [[nodiscard]] std::vector<Field> items() const;
  [[nodiscard]] std::vector<double> numbers() const;
  [[nodiscard]] std::vector<std::vector<double>> rows_of_numbers() const;
  [[nodiscard]] std::vector<Metric> metrics() const;

  /// The entries of a map with free keys, but for those that are null.
  [[nodiscard]] std::vector<std::pair<std::string, Field>> entries() const;

 private:
  const Node* node_;
  Place place_;
};

/// A map whose keys are known. A key with a null value counts as absent.
class Record {
 public:
  /// Refuses other keys, and two spellings of one key.
  Record(Field field, Words keys);

  [[nodiscard]] const Place& place() const { return field_.place(); }
  [[nodiscard]] std::optional<Field> find(std::string_view key) const;
  /// A key that must be there.
  Field operator[](std::string_view key) const;
  /// Which of these is there; it must be exactly one.
  [[nodiscard]] std::string_view one_key_of(const Words& alternatives) const;

 private:
  Field field_;
  Words keys_;
  /// One for each of `keys_`; null if absent.
  std::vector<const Node*> values_;
};

}  // namespace switchq::scenarios
