#include "engine/waiting_line.hpp"

#include <numeric>

namespace switchq::sim {
namespace {

constexpr double volume_of_the_gone = -1;

bool is_gone(const Customer& entry) { return entry.volume == volume_of_the_gone; }

}  // namespace

std::size_t WaitingLine::position_of(std::uint64_t number) const {
  if (empty() || number < first().number || number > last().number) return entries_.size();
  std::size_t low = 0;
  for (std::size_t high = entries_.size() - 1; low < high;) {
    const std::size_t middle = std::midpoint(low, high);
    if (entries_[middle].number < number) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return entries_[low].number == number && !is_gone(entries_[low]) ? low : entries_.size();
}

const Customer* WaitingLine::find(std::uint64_t number) const {
  const std::size_t position = position_of(number);
  return position < entries_.size() ? &entries_[position] : nullptr;
}

std::optional<Customer> WaitingLine::take(std::uint64_t number) {
  const std::size_t position = position_of(number);
  if (position == entries_.size()) return std::nullopt;
  const Customer customer = entries_[position];
  entries_[position].volume = volume_of_the_gone;
  ++gone_;
  tidy();
  return customer;
}

void WaitingLine::tidy() {
  for (; !empty() && is_gone(first()); --gone_) entries_.pop_front();
  for (; !empty() && is_gone(last()); --gone_) entries_.pop_back();
  if (gone_ <= size()) return;
  for (std::size_t left = entries_.size(); left > 0; --left) {
    const Customer entry = first();
    entries_.pop_front();
    if (!is_gone(entry)) add(entry);
  }
  gone_ = 0;
}

}  // namespace switchq::sim
