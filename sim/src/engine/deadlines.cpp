#include "engine/deadlines.hpp"

#include <algorithm>

namespace switchq::sim {
namespace {

/// At one instant, the impatient leave in their order of arrival.
constexpr auto is_later = [](const Deadlines::Deadline& one, const Deadlines::Deadline& other) {
  return one.time != other.time ? one.time > other.time : one.number > other.number;
};

}  // namespace

void Deadlines::add(const Deadline& deadline, const std::vector<WaitingLine>& lines) {
  if (heap_.size() > crowded_at_) {
    drop_needless(lines);
    rebuild_heap();
  }
  heap_.push_back(deadline);
  std::push_heap(heap_.begin(), heap_.end(), is_later);
  note_first();
}

Deadlines::Deadline Deadlines::take_first() {
  std::pop_heap(heap_.begin(), heap_.end(), is_later);
  const Deadline first = heap_.back();
  heap_.pop_back();
  note_first();
  return first;
}

void Deadlines::clear() {
  heap_.clear();
  note_first();
}

void Deadlines::redraw_times(const Model& model, const std::vector<WaitingLine>& lines, double now,
                             Redraw& redraw) {
  drop_needless(lines);
  for (Deadline& deadline : heap_) {
    const double arrived = lines[deadline.customer_class].find(deadline.number)->arrived;
    const Source patience = model.classes[deadline.customer_class].patience.value();
    deadline.time = std::max(now, arrived + redraw.beyond(patience, now - arrived, now));
  }
  rebuild_heap();
}

void Deadlines::drop_needless(const std::vector<WaitingLine>& lines) {
  std::erase_if(heap_, [&](const Deadline& deadline) {
    return lines[deadline.customer_class].find(deadline.number) == nullptr;
  });
  constexpr std::size_t too_few_to_matter = 32;
  crowded_at_ = 2 * heap_.size() + too_few_to_matter;
}

void Deadlines::rebuild_heap() {
  std::make_heap(heap_.begin(), heap_.end(), is_later);
  note_first();
}

void Deadlines::note_first() { due_ = heap_.empty() ? never : due_as_deadline(time()); }

}  // namespace switchq::sim
