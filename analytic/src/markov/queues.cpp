#include "markov/queues.hpp"

#include "common/room.hpp"

namespace switchq::analytic::markov {

std::vector<Atom> counted_volumes(const Scenario& scenario, std::size_t k) {
  if (!scenario.volume_limit || class_room(scenario, k) == 0) return {{0, 1}};
  return atoms_of(scenario.classes[k].volume);
}

QueueId Queues::with_last(QueueId queue, std::uint32_t volume) {
  ++steps_;
  const auto [entry, is_new] =
      longer_.try_emplace(std::uint64_t{queue} << 32 | volume, static_cast<QueueId>(nodes_.size()));
  if (is_new) {
    const Node shorter = nodes_[queue];
    nodes_.push_back({shorter.held + volumes_[volume], queue, volume, shorter.length + 1});
  }
  return entry->second;
}

QueueId Queues::without(QueueId queue, std::size_t position) {
  if (are_alike()) return nodes_[queue].without_last;
  const auto is_known = [&](QueueId id) { return position == 0 && nodes_[id].without_first; };
  behind_.clear();
  for (; nodes_[queue].length > position + 1 && !is_known(queue);
       queue = nodes_[queue].without_last) {
    behind_.push_back(queue);
  }
  QueueId rest = nodes_[queue].without_last;
  if (position == 0) rest = nodes_[queue].without_first.value_or(rest);
  for (std::size_t i = behind_.size(); i-- > 0;) {
    rest = with_last(rest, nodes_[behind_[i]].last_volume);
    if (position == 0) nodes_[behind_[i]].without_first = rest;
  }
  return rest;
}

}  // namespace switchq::analytic::markov
