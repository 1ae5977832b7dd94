// A line of customers, as a state of the chain sees it.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace switchq::analytic::markov {

/// A phase or class that is not set.
inline constexpr std::uint32_t unset = ~std::uint32_t{0};

struct Customer {
  /// An index into the volumes of its class.
  std::uint32_t volume = 0;
  /// Of its service. Not set while a new service is still to be drawn.
  std::uint32_t phase = unset;
  auto operator<=>(const Customer&) const = default;
};

/// Equal neighbours are stored as one run, so that a long line of like customers costs no more than
/// a short one. Positions count customers from the front.
class Line {
 public:
  struct Run {
    Customer customer;
    std::uint32_t count = 0;
    auto operator<=>(const Run&) const = default;
  };

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  void clear();
  void append(Run run);
  void insert(std::size_t position, Customer customer);
  Customer take(std::size_t position);
  /// For a line whose order does not matter, so that all its orders are one state.
  void sort();

  void push_front(Customer customer) { insert(0, customer); }
  void push_back(Customer customer) { append({customer, 1}); }
  Customer take_front() { return take(0); }
  Customer take_back() { return take(size_ - 1); }

  auto operator<=>(const Line&) const = default;

 private:
  void merge_runs();

  std::vector<Run> runs_;
  std::size_t size_ = 0;
};

}  // namespace switchq::analytic::markov
