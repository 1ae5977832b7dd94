// Reads the cells of one column as times or volumes.
#pragma once

#include <cstddef>
#include <optional>

#include "csv/table.hpp"

namespace switchq::scenarios {

class NumberColumn {
 public:
  /// `top` has not moved yet. A duration such as 00:03:10 is given in units of `unit_seconds`.
  NumberColumn(Table top, std::size_t wanted, long double unit_seconds = 1)
      : top_(std::move(top)), wanted_(wanted), unit_seconds_(unit_seconds) {}

  /// The value in the current row: 0, or within the limits on magnitude. Throws `InputError`.
  double read(const Table& table);

  /// Any finite number, but no duration.
  double read_signed(const Table& table);

  /// '.' or ','. The first call looks down the column, and refuses one that leaves it in doubt.
  char decimal_mark();

  [[nodiscard]] bool has_durations() const { return has_durations_; }

 private:
  double read_duration(const Table& table);

  Table top_;
  std::size_t wanted_;
  long double unit_seconds_;
  char decimal_mark_ = '\0';
  bool has_durations_ = false;
  bool has_plain_numbers_ = false;
};

}  // namespace switchq::scenarios
