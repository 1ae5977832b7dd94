// Finds rows that hold numbers but are no measurements: totals under a table, or a header of
// numbers above it.
#pragma once

#include <optional>

#include "text/wording.hpp"

namespace switchq::scenarios {

/// Whether a first cell counts or dates its row, as "17" and "2024-03-01" do, or is free text.
bool is_serial(std::string_view cell);

/// Watches the rows of a table, from the top.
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
  /// Whose first cell is no number, date or time.
  std::optional<Sighting> first_unnumbered_;
  std::size_t unnumbered_rows_ = 0;
  std::string_view last_label_;
};

}  // namespace switchq::scenarios
