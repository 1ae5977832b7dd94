// Reads the arrival times of a log: numbers, clock times or dates, the same kind in every row.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "csv/number_column.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {

class TimeColumn {
 public:
  /// `top` has not moved yet.
  TimeColumn(const Table& top, std::size_t wanted)
      : top_(top), wanted_(wanted), numbers_(top, wanted) {}

  /// The time in the current row. Throws `InputError`.
  ExactTime read(const Table& table);

  /// Takes the times of all rows, and adds a day to clock times each time they pass midnight.
  /// Returns what the user should know about how they were read.
  std::vector<std::string> finish(std::vector<ExactTime>& times) const;

  /// Whether the times are clock times or dates, and so in seconds.
  [[nodiscard]] bool is_in_seconds() const { return kind_ && *kind_ != Kind::number; }

 private:
  enum class Kind { number, clock, date, date_with_offset };

  ExactTime read_number(const Table& table);
  ExactTime read_timestamp(const Table& table, Timestamp stamp);
  void require_kind(Kind kind, const Table& table);
  /// Looks down the column for a date that can be read in only one way.
  [[nodiscard]] bool day_comes_first(const Table& doubtful) const;
  [[noreturn]] void refuse_row(std::size_t index, std::string_view problem) const;
  [[nodiscard]] std::int64_t unwrap_midnights(std::vector<ExactTime>& times) const;

  Table top_;
  std::size_t wanted_;
  NumberColumn numbers_;
  std::optional<Kind> kind_;
  std::optional<bool> day_first_;
  bool has_seconds_ = false;
};

}  // namespace switchq::scenarios
