// The queues that one class can form, as sequences of volumes in order of arrival.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include <switchq/scenario.hpp>

#include "common/atoms.hpp"

namespace switchq::analytic::markov {

/// Equal sequences have equal numbers; 0 is the empty queue.
using QueueId = std::uint32_t;

/// The volumes that the chain tells apart: a single 0 where there is no limit to count against.
/// Empty if they are continuous.
std::vector<Atom> counted_volumes(const Scenario& scenario, std::size_t k);

/// Numbers the queues as they turn up. The order matters: it decides whose volume is freed next.
class Queues {
 public:
  /// `volumes` are those that fit into the empty system.
  explicit Queues(std::vector<double> volumes) : volumes_(std::move(volumes)) {}

  [[nodiscard]] bool are_alike() const { return volumes_.size() == 1; }
  [[nodiscard]] std::size_t length(QueueId queue) const { return nodes_[queue].length; }
  [[nodiscard]] double held(QueueId queue) const { return static_cast<double>(nodes_[queue].held); }
  /// How many customers have been put into place so far, as a measure of work.
  [[nodiscard]] std::size_t steps() const { return steps_; }

  QueueId with_last(QueueId queue, std::uint32_t volume);
  QueueId without(QueueId queue, std::size_t position);

 private:
  struct Node {
    /// Extra precision keeps a long sum well within `volume_slack`.
    long double held = 0;
    QueueId without_last = 0;
    std::uint32_t last_volume = 0;
    std::uint32_t length = 0;
    std::optional<QueueId> without_first;
  };

  std::vector<double> volumes_;
  std::vector<Node> nodes_{1};
  std::unordered_map<std::uint64_t, QueueId> longer_;
  std::vector<QueueId> behind_;
  std::size_t steps_ = 0;
};

}  // namespace switchq::analytic::markov
