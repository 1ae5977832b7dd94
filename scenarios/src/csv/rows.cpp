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

void Rows::split_row() {
  cells_.clear();
  has_open_quote_ = false;
  for (bool more = true; more;) {
    const std::string_view cell = take_cell();
    if (cells_.size() < limits::data_columns) cells_.push_back(cell);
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

std::string_view Rows::take_cell() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (!rest_.starts_with('"')) return take_plain();
  const std::size_t close = closing_quote(rest_);
  if (close != std::string_view::npos) {
    const std::string_view start = rest_;
    const std::string_view quoted = rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    const auto line_breaks = std::count(quoted.begin(), quoted.end(), '\n');
    if (take_plain().empty()) {
      next_line_ += line_breaks;
      return trimmed(quoted);
    }
    // Text after the quote: on one line, these are just quotation marks in plain text.
    rest_ = start;
    if (line_breaks == 0) return take_plain();
  }
  has_open_quote_ = true;
  return take_plain();
}

}  // namespace switchq::scenarios
