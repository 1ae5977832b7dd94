#include "csv/rows.hpp"

#include <algorithm>

#include "limits.hpp"

namespace switchq::scenarios {
namespace {

/// The quote that ends the cell opened at the start of `text`; a doubled quote does not.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) {
    at = text.find('"', at + 2);
  }
  return at;
}

}  // namespace

bool Rows::next() {
  while (!rest_.empty()) {
    line_ = next_line_;
    split_row();
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (!cells_.empty()) return true;
  }
  return false;
}

std::string Rows::text(std::size_t column) const {
  if (column >= cells_.size()) return {};
  const std::string_view cell = cells_[column];
  std::string text;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    text += cell[i];
    if (cell[i] == '"' && is_quoted(column)) ++i;
  }
  return text;
}

std::vector<std::string> Rows::texts() const {
  std::vector<std::string> all(cells_.size());
  for (std::size_t column = 0; column < all.size(); ++column) all[column] = text(column);
  return all;
}

bool Rows::has_stray_quote() const {
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (!is_quoted(column) && cells_[column].find('"') != std::string_view::npos) return true;
  }
  return false;
}

void Rows::split_row() {
  cells_.clear();
  quoted_.clear();
  has_open_quote_ = false;
  for (bool more = true; more;) {
    const Cell cell = take_cell();
    if (cells_.size() < limits::data_columns) {
      cells_.push_back(cell.text);
      quoted_.push_back(static_cast<char>(cell.quoted));
    }
    more = rest_.starts_with(delimiter_);
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
  ++next_line_;
}

std::string_view Rows::take_plain() {
  std::size_t end = 0;
  while (end < rest_.size() && rest_[end] != delimiter_ && rest_[end] != '\n') ++end;
  const std::string_view cell = rest_.substr(0, end);
  rest_.remove_prefix(end);
  return trimmed(cell);
}

Rows::Cell Rows::take_cell() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (!rest_.starts_with('"')) return {take_plain()};
  const std::size_t close = closing_quote(rest_);
  if (close != std::string_view::npos) {
    const std::string_view start = rest_;
    const std::string_view quoted = rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    const auto line_breaks = std::count(quoted.begin(), quoted.end(), '\n');
    if (take_plain().empty()) {
      next_line_ += line_breaks;
      return {trimmed(quoted), true};
    }
    // Text after the quote: on one line, these are just quotation marks in plain text.
    rest_ = start;
    if (line_breaks == 0) return {take_plain()};
  }
  has_open_quote_ = true;
  return {take_plain()};
}

}  // namespace switchq::scenarios
