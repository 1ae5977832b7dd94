// The arrivals of logs, on one clock that starts with the earliest row of them all.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// The rows of one class.
class Log {
 public:
  /// Class k of the scenario replays `process`.
  Log(const Scenario& scenario, std::size_t k, const Replay& process);

  [[nodiscard]] std::size_t customer_class() const { return k_; }
  [[nodiscard]] std::size_t size() const { return process_.log->times.size(); }

  /// After `speed_up`.
  [[nodiscard]] double time(std::size_t row) const {
    return (process_.log->times[row] + shift_) / process_.speed_up;
  }

  /// The most that rounding may have moved `time(row)`.
  [[nodiscard]] double rounding(std::size_t row) const;

  /// By time, then by place if both come from one file, and otherwise by class.
  [[nodiscard]] bool goes_before(std::size_t row, const Log& other, std::size_t other_row) const;

 private:
  std::size_t k_;
  Replay process_;
  double shift_ = 0;
};

bool replays_a_log(const Scenario& scenario);

/// From the first row of any class to the last; 0 without logs.
double span_of_logs(const Scenario& scenario);

}  // namespace switchq::sim
