// Durations of one kind that end in the lanes, such as the sojourns of all classes.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lanes/log_kernels.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

/// Few lanes end a duration of a given class in one step. So the durations of all classes are first
/// packed into one list, and only that is sorted by class.
class LaneDurations {
 public:
  /// The durations whose set has any of the `bits`.
  struct Series {
    Word bits = 0;
    const DurationSlots* slots = nullptr;
    /// Where to count those above zero, if anywhere.
    std::optional<Slot> positive;
  };

  LaneDurations(std::vector<Series> series, const LogKernels& passes, Tally& tally);

  /// Takes `later` − `earlier` wherever the set belongs to a series, for at most a round.
  void add(const Word* sets, const double* later, const double* earlier, std::size_t size);
  /// The same for durations that began at time 0, and one series.
  void add(const Word* sets, const double* later, std::size_t size);

  /// How many are not yet in the tally.
  [[nodiscard]] std::size_t pending() const { return end_.durations - durations_.get(); }

  /// Brings the tally up to date.
  void flush();

 private:
  void enter(const Series& series, double* durations, double* end);

  std::vector<Series> series_;
  Word bits_ = 0;
  const LogKernels* passes_;
  Tally* tally_;
  std::size_t batch_size_;
  std::unique_ptr<double[]> durations_;
  /// Both null for a single series.
  std::unique_ptr<Word[]> sets_;
  std::unique_ptr<double[]> of_series_;
  DurationsEnd end_;
};

}  // namespace switchq::sim
