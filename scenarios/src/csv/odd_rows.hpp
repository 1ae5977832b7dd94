// Rows that hold numbers and yet are no measurements. They would pass for some without a word.
#pragma once

#include <optional>

#include "text/wording.hpp"

namespace switchq::scenarios {

/// Is shown the rows of a column from the top.
class OddRows {
 public:
  void see(const Words& row, std::size_t line);

  struct Row {
    std::size_t line = 0;
    std::string_view label;
  };

  /// The first of the sums or statistics that end the table, if there are any.
  [[nodiscard]] std::optional<Row> summary() const;

  /// The first row, if it alone starts with a word or a blank, as a header of numbers does.
  [[nodiscard]] std::optional<Row> heading() const;

 private:
  /// A row of some kind, and how many rows came before it.
  struct Sighting {
    Row row;
    std::size_t rows_before = 0;
  };

  [[nodiscard]] bool is_near_the_end(const std::optional<Sighting>& sighting) const;

  std::size_t rows_ = 0;
  /// With a word such as "Total" in it.
  std::optional<Sighting> first_summary_word_;
  std::optional<Row> summary_word_in_last_row_;
  /// That does not start with a digit, as a number or a time would.
  std::optional<Sighting> first_unnumbered_;
  std::size_t unnumbered_rows_ = 0;
  std::string_view last_label_;
};

}  // namespace switchq::scenarios
