#include "progress.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>

namespace switchq::cli {
namespace {

constexpr std::chrono::milliseconds redraw_interval{200};
constexpr std::size_t bar_length = 20;

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 100 * 60) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::~Progress() {
  if (drawn_ != start_) console_.status("");
}

void Progress::show(std::string_view activity, std::optional<double> share_done) {
  const auto now = Clock::now();
  if (now - drawn_ < redraw_interval) return;
  drawn_ = now;
  const double spent = std::chrono::duration<double>(now - start_).count();
  const double share = std::min(share_done.value_or(0), 1.0);
  if (!(share > 0)) {
    console_.status(fmt::format("{} so far  {}", duration(spent), activity));
    return;
  }
  const std::string bar(static_cast<std::size_t>(share * bar_length), '#');
  console_.status(fmt::format("[{:<{}}] {:3.0f}%  {} left  {}", bar, bar_length,
                              std::floor(100 * share), duration(spent * (1 - share) / share),
                              activity));
}

}  // namespace switchq::cli
