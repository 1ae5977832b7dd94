// The classes' own volume limits and thresholds.
#pragma once

#include <vector>

#include "engine/model.hpp"

namespace switchq::sim {

/// Counts volumes in whole units, as `Room` does, but in 128 bits: without a limit on the total,
/// the volume that a threshold looks at can be of any size.
class ClassLimits {
 public:
  explicit ClassLimits(const Model& model);

  [[nodiscard]] bool allow(std::size_t k, double volume) const;
  /// The largest volume that they allow, up to rounding. Negative if they allow none.
  [[nodiscard]] double room_for(std::size_t k) const;

  void hold(std::size_t k, double volume);
  void release(std::size_t k, double volume);

  [[nodiscard]] bool hold_nothing() const { return total_ == 0; }
  [[nodiscard]] bool are_exceeded() const;

 private:
  __extension__ using Units = __int128;

  [[nodiscard]] Units units(double volume) const;
  [[nodiscard]] bool fits(Units held, double volume, double limit) const;

  const Model* model_;
  double units_per_volume_ = 1;
  std::vector<Units> held_;
  Units total_ = 0;
};

}  // namespace switchq::sim
