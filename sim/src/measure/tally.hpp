// The totals of one block of work, as a flat list that can be added up and sent anywhere.
#pragma once

#include <cstddef>
#include <vector>

namespace switchq::sim {

using Tally = std::vector<double>;

/// Allowed for the relative error of a sum of clock differences. Empirical: deterministic systems,
/// whose exact values are known and whose estimates have no other error, stay within it.
inline constexpr double clock_rounding = 1e-11;

/// A position in a tally.
using Slot = std::size_t;

/// Every tally begins with the effort that went into it.
enum EffortSlot : Slot { arrivals_spent, periods_spent, effort_slot_count };

/// Hands out the slots of a tally.
class Slots {
 public:
  /// The first of `count` consecutive slots.
  Slot take(std::size_t count = 1) {
    size_ += count;
    return size_ - count;
  }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::size_t size_ = effort_slot_count;
};

}  // namespace switchq::sim
