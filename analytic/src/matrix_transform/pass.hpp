// One run of the recursion: how finely it works, what it may spend and what it learns of its error.
#pragma once

#include <cstddef>
#include <stdexcept>

#include "distributions/work.hpp"

namespace switchq::analytic::matrix {

/// The method gives up. The message says why, and reads well after "left out: ".
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A time without a second moment runs to its end in some busy periods.
struct InfiniteVariance : std::exception {};

struct Resolution {
  /// What a switch or service may neglect, against its chance of being completed.
  double cut = 0;
  /// The order of the Gauss rules that average over a time which is repeated as it is.
  std::size_t gauss_order = 0;
};

/// No one table of numbers may be larger. A pass holds two or three at a time.
inline constexpr double most_bytes = 8e8;

struct Pass {
  /// The unit is one multiplication and addition of doubles in every lane: a few nanoseconds.
  void spend(double units) {
    work.spend(units);
    spent += units;
  }

  Resolution resolution;
  Work& work;
  /// More stages than this would go past the limit on work.
  std::size_t most_stages = 0;
  double spent = 0;
  /// The largest relative error in the probabilities of one switch or service, truncation apart.
  double step_error = 0;
};

}  // namespace switchq::analytic::matrix
