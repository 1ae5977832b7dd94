#include "engine/in_service.hpp"

namespace switchq::sim {

void InService::add(const Job& job) {
  if (free_slots_.empty()) {
    free_slots_.push_back(static_cast<std::uint32_t>(slots_.size()));
    slots_.emplace_back();
  }
  const std::uint32_t slot = free_slots_.back();
  free_slots_.pop_back();
  const std::uint32_t last = slots_[0].earlier;
  slots_[slot] = {.job = job, .earlier = last};
  slots_[last].later = slots_[0].earlier = slot;
  heap_.emplace_back();
  settle({job.done_at, slot}, heap_.size() - 1);
}

InService::Job InService::take(std::uint32_t slot) {
  const Slot taken = slots_[slot];
  slots_[taken.earlier].later = taken.later;
  slots_[taken.later].earlier = taken.earlier;
  free_slots_.push_back(slot);
  const Entry last = heap_.back();
  heap_.pop_back();
  if (last.slot != slot) settle(last, taken.heap_position);
  return taken.job;
}

void InService::settle(Entry entry, std::size_t position) {
  while (position > 0 && entry.done_at < heap_[(position - 1) / 2].done_at) {
    const std::size_t parent = (position - 1) / 2;
    place(heap_[parent], position);
    position = parent;
  }
  for (std::size_t child = 2 * position + 1; child < heap_.size(); child = 2 * position + 1) {
    if (child + 1 < heap_.size() && heap_[child + 1].done_at < heap_[child].done_at) ++child;
    if (entry.done_at <= heap_[child].done_at) break;
    place(heap_[child], position);
    position = child;
  }
  place(entry, position);
}

void InService::place(Entry entry, std::size_t position) {
  heap_[position] = entry;
  slots_[entry.slot].heap_position = position;
}

}  // namespace switchq::sim
