// Counted work, so that a result never depends on the clock.
#pragma once

#include <algorithm>
#include <exception>

#include "common/assumptions.hpp"

namespace switchq::analytic::product_form {

/// Thrown when a budget is spent or the caller interrupts.
struct OutOfWork : std::exception {};

/// One unit is about a nanosecond.
class Budget {
 public:
  Budget(double limit, const SolveOptions& options) : limit_(limit), options_(options) {}

  [[nodiscard]] double spent() const { return spent_; }

  void lower_limit(double limit) { limit_ = std::min(limit_, limit); }

  void spend(double work) {
    spent_ += work;
    if (spent_ > limit_ || is_interrupted(options_)) throw OutOfWork();
  }

 private:
  double limit_;
  double spent_ = 0;
  const SolveOptions& options_;
};

}  // namespace switchq::analytic::product_form
