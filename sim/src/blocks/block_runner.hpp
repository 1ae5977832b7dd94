// Runs numbered blocks of work on all threads and processes, and folds them in their order.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include <switchq/simulate.hpp>

#include "measure/tally.hpp"

namespace switchq::sim {

/// A long block asks this now and then. Once it is true, the block's tally will not be used.
using Halted = std::function<bool()>;

/// Threads and processes may compute blocks ahead, but only an unbroken series from the first is
/// ever folded, so they change the time taken and nothing else.
class BlockRunner {
 public:
  using Compute = std::function<Tally(std::uint64_t block, const Halted&)>;
  /// Returns whether it wants another block.
  using Fold = std::function<bool(const Tally&)>;

  struct Range {
    std::uint64_t first = 0;
    std::uint64_t end = std::numeric_limits<std::uint64_t>::max();
  };

  BlockRunner(const SimulateOptions& options, std::optional<double> max_seconds);

  /// Does nothing once the run has been cut short.
  void run(Range blocks, const Compute& compute, const Fold& fold);

  /// Set when an interrupt or the time limit has ended the run. All processes agree on it.
  [[nodiscard]] std::optional<Ending> cut_short() const { return cut_short_; }
  [[nodiscard]] double seconds() const;
  /// Of this process.
  [[nodiscard]] std::size_t threads() const { return threads_; }

 private:
  /// A tally, or the reason why there is none.
  struct Outcome {
    Tally tally;
    std::optional<Ending> cut_short;
  };

  [[nodiscard]] std::optional<Ending> reason_to_stop() const;
  Outcome attempt(std::uint64_t block, const Compute& compute, const std::atomic<bool>& done) const;
  bool accept(const Outcome& outcome, const Fold& fold);
  void run_on_threads(Range blocks, const Compute& compute,
                      const std::function<bool(Outcome&)>& take) const;
  void run_on_cluster(Range blocks, const Compute& compute, const Fold& fold);

  const SimulateOptions& options_;
  std::size_t threads_;
  std::optional<double> max_seconds_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::optional<Ending> cut_short_;
};

}  // namespace switchq::sim
