// How much a period counts.
#pragma once

#include <vector>

#include "engine/model.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

struct EqualWeights {
  static void record(DurationSeries& series, double start, double now) { series.add(now - start); }
  static void clear() {}
};

/// For Russian roulette: a period counts double for each toss that it has survived.
class RouletteWeights {
 public:
  /// Doubles the weight of every period that began before `time`.
  void double_before(double time) { doublings_.push_back(time); }

  /// Gives no weight to the periods that begin at `time` or later. Follows a doubling.
  void ignore_from(double time) { ignored_from_ = time; }

  [[nodiscard]] double of(double start) const {
    if (start >= ignored_from_) return 0;
    double weight = 1;
    for (auto time = doublings_.rbegin(); time != doublings_.rend() && start < *time; ++time) {
      weight *= 2;
    }
    return weight;
  }

  void record(DurationSeries& series, double start, double now) const {
    const double weight = doublings_.empty() ? 1 : of(start);
    if (weight == 1) [[likely]] {
      series.add(now - start);
    } else if (weight > 0) {
      series.add_weighted(now - start, weight);
    }
  }

  void clear() {
    doublings_.clear();
    ignored_from_ = never;
  }

 private:
  std::vector<double> doublings_;
  double ignored_from_ = never;
};

}  // namespace switchq::sim
