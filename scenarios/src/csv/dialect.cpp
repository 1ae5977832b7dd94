#include "csv/dialect.hpp"

#include <algorithm>
#include <array>

#include "csv/cell_numbers.hpp"

namespace switchq::scenarios {

bool starts_like_a_comment(const Rows& rows) {
  const std::string_view first = rows.cells().front();
  return (first == "#" || first.starts_with("# ")) && !rows.is_quoted(0);
}

FirstRows::FirstRows(std::string_view text) : text_(text.substr(0, limits::mebibyte)) {
  if (text_.size() < text.size()) text_ = text_.substr(0, text_.rfind('\n'));
  // A title may hold a date, so dates mark a row as data only where numbers cannot.
  for (const char delimiter : delimiters) {
    if (data_rows(delimiter) == 0) without_numbers_ += delimiter;
  }
}

bool FirstRows::is_data(const Rows& rows) const {
  const bool has_numbers = without_numbers_.find(rows.delimiter()) == std::string::npos;
  return std::ranges::any_of(rows.cells(), has_numbers ? is_number : is_datum);
}

std::size_t FirstRows::data_rows(char delimiter) const {
  std::size_t count = 0;
  for_each(delimiter, [&](const Rows& rows) {
    if (is_data(rows)) ++count;
    return true;
  });
  return count;
}

char FirstRows::likely_delimiter() const {
  const auto merit = [&](char delimiter) {
    std::size_t cleanly_split = 0;
    std::size_t split = 0;
    for_each(delimiter, [&](const Rows& rows) {
      if (rows.cells().size() < 2 || !is_data(rows)) return true;
      ++split;
      if (!rows.has_stray_quote()) ++cleanly_split;
      return true;
    });
    return std::array{cleanly_split, split, data_rows(delimiter)};
  };
  return *std::ranges::max_element(delimiters, {}, merit);
}

std::size_t FirstRows::even_width(char delimiter) const {
  std::size_t width = 0;
  for_each(delimiter, [&](const Rows& rows) {
    const bool fits = (width == 0 || rows.width() == width) && !rows.has_stray_quote();
    width = fits ? rows.width() : 0;
    return fits;
  });
  return width;
}

bool FirstRows::follow_the_rfc(std::size_t column) const {
  if (column >= even_width(',')) return false;
  std::size_t filled = 0;
  std::size_t data = 0;
  for_each(',', [&](const Rows& rows) {
    if (column >= rows.cells().size() || rows.cells()[column].empty()) return true;
    ++filled;
    if (is_datum(rows.cells()[column])) ++data;
    return true;
  });
  return data > 0 && 2 * data >= filled;
}

bool FirstRows::have_decimal_commas() const {
  const auto has_decimal_comma = [](std::string_view cell) {
    const std::size_t comma = cell.find(',');
    return comma > 0 && comma != std::string_view::npos && !cell.ends_with(',') && is_datum(cell);
  };
  return std::ranges::any_of(delimiters, [&](char delimiter) {
    if (delimiter == ',' || even_width(delimiter) < 2) return false;
    std::size_t count = 0;
    for_each(delimiter, [&](const Rows& rows) {
      if (std::ranges::any_of(rows.cells(), has_decimal_comma)) ++count;
      return true;
    });
    return count > 0 && count >= data_rows(delimiter) && count >= data_rows(',');
  });
}

bool FirstRows::have_labels() const {
  bool has_serial = false;
  bool has_label = false;
  for_each(',', [&](const Rows& rows) {
    if (!is_data(rows) || starts_like_a_comment(rows)) return true;
    (is_datum(rows.cells().front()) ? has_serial : has_label) = true;
    return true;
  });
  return has_label || !has_serial;
}

}  // namespace switchq::scenarios
