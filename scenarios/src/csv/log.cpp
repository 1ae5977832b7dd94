#include "csv/log.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "csv/time_column.hpp"
#include "model/logs.hpp"

namespace switchq::scenarios {
namespace {

/// One entry of `where`.
class RowFilter {
 public:
  RowFilter(std::size_t wanted, std::string_view value)
      : wanted_(wanted), value_(value), number_(parse_exact(value, '.')) {}

  /// The same text, or the same number: a column of 200 becomes 200.0 on its way through pandas.
  bool accepts(const Table& table) {
    const std::string_view cell = table.cell(wanted_);
    const bool has_quote = std::ranges::find(cell, '"') != cell.end();
    if (has_quote ? table.text(wanted_) == value_ : cell == value_) return true;
    if (number_ && parse_exact(cell, '.') == number_) return true;
    if (cell.size() == value_.size() && folded(cell) == folded(value_)) ++near_misses_;
    return false;
  }

  [[nodiscard]] std::size_t near_misses() const { return near_misses_; }
  [[nodiscard]] std::string_view value() const { return value_; }

  /// What the user may have meant, if no row has the value.
  [[nodiscard]] std::optional<std::string> advice(Table table) {
    constexpr std::size_t most_values = 100;
    std::set<std::string> seen;
    while (table.next()) {
      if (accepts(table)) return std::nullopt;
      if (seen.size() < most_values && !table.cell(wanted_).empty())
        seen.insert(table.text(wanted_));
    }
    return suggestion(value_, Words(seen.begin(), seen.end()));
  }

 private:
  std::size_t wanted_;
  std::string_view value_;
  std::optional<ExactTime> number_;
  std::size_t near_misses_ = 0;
};

/// The time or the gap, then the service and the volume if they are named, then those of `where`.
Words columns_of(const Replay& replay) {
  Words names = {replay.gap_column.empty() ? replay.time_column : replay.gap_column};
  if (!replay.service_column.empty()) names.emplace_back(replay.service_column);
  if (!replay.volume_column.empty()) names.emplace_back(replay.volume_column);
  for (const auto& [column, value] : replay.where) names.emplace_back(column);
  return names;
}

class LogReader {
 public:
  LogReader(const TableText& file, const Replay& replay)
      : file_(file),
        replay_(replay),
        names_(columns_of(replay)),
        top_(file, names_),
        unit_(seconds_in(replay.time_unit).value()),
        times_(top_, 0),
        gaps_(top_, 0, unit_) {
    std::size_t wanted = 1;
    if (!replay.service_column.empty()) {
      amounts_.push_back({wanted, {top_, wanted, unit_}, &LoggedArrivals::services});
      ++wanted;
    }
    if (!replay.volume_column.empty()) {
      amounts_.push_back({wanted, {top_, wanted, unit_}, &LoggedArrivals::volumes});
      ++wanted;
    }
    for (const auto& [column, value] : replay.where) filters_.emplace_back(wanted++, value);
  }

  ReadLog read() && {
    read_rows();
    if (log_.arrivals.rows.empty()) refuse_no_rows();
    if (!has_gaps()) count_from_origin();
    if (const auto sorted = sort_by_time(log_.arrivals)) note(*sorted);
    for (const RowFilter& filter : filters_) {
      if (filter.near_misses() == 0) continue;
      note(fmt::format("\"where\" left out rows that spell {} in another case: {}",
                       in_quotes(filter.value()), filter.near_misses()));
    }
    log_.uses_time_unit = times_.is_in_seconds() || gaps_.has_durations();
    for (const Amount& amount : amounts_) log_.uses_time_unit |= amount.column.has_durations();
    return std::move(log_);
  }

 private:
  struct Amount {
    std::size_t wanted;
    NumberColumn column;
    std::vector<double> LoggedArrivals::*values;
  };

  [[nodiscard]] bool has_gaps() const { return !replay_.gap_column.empty(); }

  void note(std::string_view text) {
    log_.notes.push_back(fmt::format("{}: {}", printable(replay_.file), text));
  }

  /// Every row's time is read, selected or not, so that all classes of a file share one clock.
  void read_rows() {
    LoggedArrivals& arrivals = log_.arrivals;
    if (!has_gaps()) all_times_.reserve(file_.lines);
    long double elapsed = 0;
    OddRows odd;
    Table table = top_;
    for (std::uint32_t row = 0; table.next(); ++row) {
      if (!has_gaps()) {
        all_times_.push_back(times_.read(table));
      } else {
        // A column of differences has nothing in its first row.
        if (row > 0 || !table.cell(0).empty()) elapsed += read_amount(table, 0, gaps_);
        odd.see(table.row(), table.line());
      }
      const auto accepts = [&](RowFilter& filter) { return filter.accepts(table); };
      if (!std::all_of(filters_.begin(), filters_.end(), accepts)) continue;
      arrivals.rows.push_back(row);
      if (has_gaps()) arrivals.times.push_back(static_cast<double>(elapsed));
      for (Amount& amount : amounts_) {
        (arrivals.*amount.values).push_back(read_amount(table, amount.wanted, amount.column));
      }
    }
    table.refuse_odd_rows(odd);
  }

  double read_amount(const Table& table, std::size_t wanted, NumberColumn& column) const {
    if (!table.cell(wanted).empty()) return column.read(table);
    table.refuse(fmt::format("column {} is empty; fill the cell or remove the row",
                             in_quotes(names_[wanted])));
  }

  [[noreturn]] void refuse_no_rows() {
    if (!Table(top_).next()) throw InputError(file_.source + ": has no rows under its header");
    auto entry = replay_.where.begin();
    for (RowFilter& filter : filters_) {
      if (const auto advice = filter.advice(top_)) {
        throw InputError(fmt::format("{}: no row has {} in column {}; {}", file_.source,
                                     in_quotes(entry->second), in_quotes(entry->first), *advice));
      }
      ++entry;
    }
    throw InputError(file_.source + ": no row has all the values of \"where\" at once");
  }

  /// The origin is a whole number both of seconds and of time units.
  void count_from_origin() {
    for (const std::string& text : times_.finish(all_times_)) note(text);
    const long double unit = times_.is_in_seconds() ? unit_ : 1;
    const long double step = std::max(unit, 1.0L);
    const long double start = std::floor(std::ranges::min(all_times_).whole / step) * step;
    if (std::abs(start / unit) > ExactTime::largest) {
      throw InputError(fmt::format("{}: the dates are too far from 1970 to count in {}",
                                   file_.source, printable(replay_.time_unit)));
    }
    LoggedArrivals& arrivals = log_.arrivals;
    arrivals.origin = std::llround(start / unit);
    const ExactTime origin{std::llround(start), 0};
    arrivals.times.reserve(arrivals.rows.size());
    for (const std::uint32_t row : arrivals.rows) {
      arrivals.times.push_back(static_cast<double>((all_times_[row] - origin).value() / unit));
    }
  }

  const TableText& file_;
  const Replay& replay_;
  Words names_;
  Table top_;
  /// The seconds in a time unit.
  long double unit_;
  TimeColumn times_;
  NumberColumn gaps_;
  std::vector<Amount> amounts_;
  std::vector<RowFilter> filters_;
  std::vector<ExactTime> all_times_;
  ReadLog log_;
};

}  // namespace

ReadLog read_log(const TableText& file, const Replay& replay) {
  return LogReader(file, replay).read();
}

}  // namespace switchq::scenarios
