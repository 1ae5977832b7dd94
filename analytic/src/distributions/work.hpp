// Counts the work of a solution, so that what is left out never depends on the clock.
#pragma once

#include <atomic>
#include <exception>

#include "distributions/uncertain.hpp"

namespace switchq::analytic {

struct OutOfWork : std::exception {};
struct Interrupted : std::exception {};

/// The unit is one evaluation of a closed-form transform with the arithmetic around it.
class Work {
 public:
  explicit Work(const std::atomic<bool>* interrupt = nullptr) : interrupt_(interrupt) {}

  void allow(double units) { left_ = units; }

  /// Throws if that much is not left, without spending it.
  void require(double units) const {
    if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) throw Interrupted();
    if (units > left_) throw OutOfWork();
  }

  void spend(double units) {
    require(units);
    left_ -= units;
  }

 private:
  const std::atomic<bool>* interrupt_;
  double left_ = infinity;
};

}  // namespace switchq::analytic
