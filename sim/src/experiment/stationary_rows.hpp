// Which totals of a stationary run make which row.
#pragma once

#include <map>
#include <vector>

#include "estimate/batches.hpp"
#include "estimate/quantiles.hpp"
#include "measure/stationary_slots.hpp"
#include "trust/independence.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

/// The histograms of sojourns and waits, which are too large for `Batches`.
class Histograms {
 public:
  explicit Histograms(const StationarySlots& slots);

  void add(const Tally& tally);

  [[nodiscard]] const QuantileEstimator& of(const DurationSlots::Histogram& histogram) const {
    return by_first_slot_.at(histogram.first);
  }

 private:
  std::map<Slot, QuantileEstimator> by_first_slot_;
};

struct StationaryData {
  const Scenario& scenario;
  const Request& request;
  const Load& load;
  const StationarySlots& slots;
  const Batches& batches;
  const Histograms& histograms;
  Independence independence;
};

/// The rows that are asked for, with the warnings that the sample itself calls for. If any loss is
/// asked for, all the ways to be lost are there, since the whole loss may have to be added up anew.
std::vector<Estimate> stationary_rows(const StationaryData& data);

}  // namespace switchq::sim
