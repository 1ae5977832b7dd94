// Durations of one kind that end in the lanes, such as the sojourns of all classes.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "lanes/log_kernels.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

/// Keeps a list for each series, and sums it up when it is long enough.
class LaneDurations {
 public:
  struct Series {
    /// It has the durations whose set has this.
    Word bit = 0;
    const DurationSlots* slots = nullptr;
    /// Where to count those above zero, if anywhere.
    std::optional<Slot> positive;
    /// With −1 the durations are taken off the tally.
    double sign = 1;
  };

  LaneDurations(std::vector<Series> series, const LogKernels& passes, Tally& tally);

  /// Takes `later` − `earlier` wherever the set belongs to a series, for at most a round.
  void add(const Word* sets, const double* later, const double* earlier, std::size_t size);

  /// How many of a series are not yet in the tally.
  [[nodiscard]] std::size_t pending(std::size_t series) const;

  /// Brings the tally up to date.
  void flush();

 private:
  [[nodiscard]] double* list_of(std::size_t series) const;
  void flush(std::size_t series);

  std::vector<Series> series_;
  /// The bits of the series that one pass can sort.
  std::vector<Word> groups_;
  const LogKernels* passes_;
  Tally* tally_;
  std::unique_ptr<double[]> lists_;
  /// By the number of a series' bit.
  std::array<double*, 64 + sorted_at_once> ends_{};
};

}  // namespace switchq::sim
