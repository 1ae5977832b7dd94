// The line that shows how far a long run has come.
#pragma once

#include <chrono>
#include <optional>
#include <string_view>

#include "console.hpp"

namespace switchq::cli {

/// Appears only on a terminal and after a moment, and disappears with this object.
class Progress {
 public:
  explicit Progress(const Console& console) : console_(console) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// With `share_done`, the line has a bar and the time left; without it, the time spent.
  void show(std::string_view activity, std::optional<double> share_done);

 private:
  using Clock = std::chrono::steady_clock;

  const Console& console_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_ = start_;
};

}  // namespace switchq::cli
