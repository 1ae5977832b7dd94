// Independent tallies, kept in a fixed amount of memory, and the spread among them.
#pragma once

#include <initializer_list>
#include <vector>

#include "measure/tally.hpp"

namespace switchq::sim {

/// Of the distribution of an estimator.
struct Spread {
  double std_error = 0;
  double skewness = 0;
};

/// Deals the blocks out to the batches in turn. Batches stay independent however long the run.
class Batches {
 public:
  /// Keeps the first `slot_count` slots of each tally.
  explicit Batches(std::size_t slot_count);

  void add(const Tally& tally);

  [[nodiscard]] std::size_t blocks() const { return blocks_; }
  [[nodiscard]] std::size_t size() const { return batches_.size(); }
  [[nodiscard]] double total(Slot slot) const { return totals_[slot]; }
  [[nodiscard]] const Tally& totals() const { return totals_; }

  /// How many equal batches the slot's total is worth: fewer than `size()` if some hold most of it.
  [[nodiscard]] double effective_size(Slot slot) const;

  struct Term {
    double coefficient = 0;
    Slot slot = 0;
  };

  /// The spread of Σ coefficient × total. For a smooth function of totals, the coefficients are its
  /// derivatives (the delta method).
  [[nodiscard]] Spread spread(std::initializer_list<Term> terms) const;

 private:
  std::size_t most_batches_;
  std::size_t blocks_ = 0;
  std::vector<Tally> batches_;
  Tally totals_;
};

}  // namespace switchq::sim
