// The customers of one class who are being served at the same time.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/job.hpp"

namespace switchq::sim {

/// Gives up the job that ends first or the one that started last, each in logarithmic time.
/// The mutable heaps of Boost.Heap would allocate for every job.
class InService {
 public:
  struct Job {
    Customer customer;
    double drawn = 0;
    /// The reading of the class's work clock at which the job is done.
    double done_at = 0;
    double outlasted = 0;

    [[nodiscard]] Progress progress(double work_clock) const {
      return {drawn, std::max(0.0, done_at - work_clock), outlasted};
    }
  };

  [[nodiscard]] std::size_t size() const { return heap_.size(); }
  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] double first_done_at() const { return heap_.front().done_at; }
  [[nodiscard]] const Job& first_started() const { return slots_[slots_[0].later].job; }

  void add(const Job& job);
  Job take_first_done() { return take(heap_.front().slot); }
  Job take_last_started() { return take(slots_[0].earlier); }

  /// Lets `change` alter every job.
  template <class Change>
  void revise(Change change) {
    heap_.clear();
    for (std::uint32_t slot = slots_[0].later; slot != 0; slot = slots_[slot].later) {
      change(slots_[slot].job);
      heap_.emplace_back();
      settle({slots_[slot].job.done_at, slot}, heap_.size() - 1);
    }
  }

 private:
  /// Slots form a ring in order of starting, through slot 0, which holds no job.
  struct Slot {
    Job job;
    std::uint32_t earlier = 0;
    std::uint32_t later = 0;
    std::size_t heap_position = 0;
  };

  struct Entry {
    double done_at = 0;
    std::uint32_t slot = 0;
  };

  Job take(std::uint32_t slot);
  /// Puts `entry` into the heap, starting from the hole at `position`.
  void settle(Entry entry, std::size_t position);
  void place(Entry entry, std::size_t position);

  std::vector<Slot> slots_ = std::vector<Slot>(1);
  std::vector<std::uint32_t> free_slots_;
  std::vector<Entry> heap_;
};

}  // namespace switchq::sim
