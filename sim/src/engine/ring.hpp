// A queue that allocates only when it outgrows its largest size so far.
#pragma once

#include <cstddef>
#include <vector>

namespace switchq::sim {

template <class Item>
class Ring {
 public:
  [[nodiscard]] bool empty() const { return front_ == end_; }
  [[nodiscard]] std::size_t size() const { return end_ - front_; }
  [[nodiscard]] const Item& operator[](std::size_t i) const { return items_[(front_ + i) & mask_]; }
  Item& operator[](std::size_t i) { return items_[(front_ + i) & mask_]; }
  [[nodiscard]] const Item& front() const { return (*this)[0]; }
  [[nodiscard]] const Item& back() const { return (*this)[size() - 1]; }

  /// Returns the new last item, which has yet to be set.
  Item& extend() {
    if (size() > mask_) [[unlikely]]
      grow();
    return items_[end_++ & mask_];
  }

  void pop_front() { ++front_; }
  void pop_back() { --end_; }

 private:
  [[gnu::noinline, gnu::cold]] void grow() {
    std::vector<Item> larger(2 * items_.size());
    for (std::size_t i = 0; i < size(); ++i) larger[i] = (*this)[i];
    end_ = size();
    front_ = 0;
    items_ = std::move(larger);
    mask_ = items_.size() - 1;
  }

  // The size is a power of two, so the positions may wrap around freely.
  std::vector<Item> items_ = std::vector<Item>(8);
  std::size_t mask_ = 7;
  std::size_t front_ = 0;
  std::size_t end_ = 0;
};

}  // namespace switchq::sim
