// The customers of one class whose service has not begun, in order of arrival.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/observer.hpp"
#include "engine/ring.hpp"

namespace switchq::sim {

/// One who leaves from the middle is only marked as gone, so that nobody has to be moved. The first
/// and the last entry are never such marks.
class alignas(64) WaitingLine {
 public:
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t size() const { return entries_.size() - gone_; }
  [[nodiscard]] const Customer& first() const { return entries_.front(); }
  [[nodiscard]] const Customer& last() const { return entries_.back(); }

  void add(const Customer& customer) { copy_members(customer, entries_.extend()); }

  void remove_first() {
    entries_.pop_front();
    if (gone_ > 0) [[unlikely]]
      tidy();
  }

  void remove_last() {
    entries_.pop_back();
    if (gone_ > 0) tidy();
  }

  /// The customer of this number, or null if it waits no longer.
  [[nodiscard]] const Customer* find(std::uint64_t number) const;
  std::optional<Customer> take(std::uint64_t number);

 private:
  /// The size of `entries_` if there is no such customer.
  [[nodiscard]] std::size_t position_of(std::uint64_t number) const;
  /// Drops the marks at the ends, and all of them once they outnumber the customers.
  void tidy();

  Ring<Customer> entries_;
  std::size_t gone_ = 0;
};

}  // namespace switchq::sim
