#include "csv/odd_rows.hpp"

#include <algorithm>
#include <array>

namespace switchq::scenarios {
namespace {

constexpr std::size_t most_summary_rows = 12;

bool is_summary_word(std::string_view cell) {
  static constexpr std::array words = {"total", "totals", "grand_total", "sum", "average", "mean"};
  if (cell.empty() || cell.size() > 12 || !is_letter(cell.front())) return false;
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return std::ranges::find(words, folded(cell)) != words.end();
}

bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }

/// In any script, and not a mark for a missing value.
bool starts_with_word(std::string_view cell) {
  if (cell.empty() || !(is_letter(cell.front()) || (cell.front() & 0x80) != 0)) return false;
  return cell.size() > 4 || !find_word(cell, {"NA", "N/A", "NaN", "null", "none"});
}

}  // namespace

bool is_serial(std::string_view cell) {
  const auto is_of_a_label = [](char c) {
    return c == ';' || c == '|' || c == '"' || c == '\t' || c == '\n';
  };
  return !cell.empty() && is_digit(cell.front()) && std::ranges::none_of(cell, is_of_a_label);
}

void OddRows::see(const Words& row, std::size_t line) {
  summary_word_in_last_row_.reset();
  if (const auto word = std::ranges::find_if(row, is_summary_word); word != row.end()) {
    summary_word_in_last_row_ = {line, *word};
    if (!first_summary_word_) first_summary_word_ = {{line, *word}, rows_};
  }
  if (!is_serial(row.front()) && unnumbered_rows_++ == 0) {
    first_unnumbered_ = {{line, row.front()}, rows_};
  }
  last_label_ = row.front();
  ++rows_;
}

bool OddRows::is_near_the_end(const std::optional<Sighting>& sighting) const {
  return sighting && sighting->rows_before >= 2 &&
         rows_ - sighting->rows_before <= most_summary_rows;
}

std::optional<OddRows::Row> OddRows::summary() const {
  if (is_near_the_end(first_unnumbered_) && starts_with_word(first_unnumbered_->row.label) &&
      !has_digit(first_unnumbered_->row.label) && starts_with_word(last_label_)) {
    return first_unnumbered_->row;
  }
  if (is_near_the_end(first_summary_word_)) return first_summary_word_->row;
  return summary_word_in_last_row_;
}

std::optional<OddRows::Row> OddRows::heading() const {
  if (rows_ < 3 || unnumbered_rows_ != 1 || first_unnumbered_->rows_before != 0 ||
      has_digit(first_unnumbered_->row.label)) {
    return std::nullopt;
  }
  return first_unnumbered_->row;
}

}  // namespace switchq::scenarios
