// A scenario's system in the form that the engines read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include <switchq/scenario.hpp>

#include "random/sampler.hpp"
#include "system_traits.hpp"

namespace switchq::sim {

inline constexpr double never = std::numeric_limits<double>::infinity();
inline constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

/// Index into `Model::samplers`.
using Source = std::size_t;

/// The sources that do not belong to a class.
enum CommonSource : Source { unit_exponential, unit_uniform, arriving_class };

// Those of a class follow. They are computed, since the next event would have to wait for a lookup.
inline Source service_of(std::size_t k) { return 3 * k + 3; }
inline Source volume_of(std::size_t k) { return 3 * k + 4; }
inline Source usual_switchover_of(std::size_t k) { return 3 * k + 5; }

// Sizes that are powers of two make the event loop's indexing a shift.
struct alignas(128) ClassModel {
  std::int64_t capacity = no_limit;
  double service_per_volume = 0;

  /// False if every switch to this class takes no time.
  bool has_switchover = false;
  /// By the class last faced, and last for a server that faced none. Empty if all are the usual.
  std::vector<Source> switchover_from;
  std::vector<double> arrival_rates;
  std::vector<double> speeds;

  [[nodiscard]] double arrival_rate(std::int64_t present) const {
    return entry_or_last(arrival_rates, present);
  }
  /// `present` is at least 1.
  [[nodiscard]] double speed(std::int64_t present) const {
    return entry_or_last(speeds, present - 1);
  }
};

/// The models that an engine is compiled for, each within the next. An event loop that need not
/// test for the rest is about a tenth faster.
enum class Scope {
  /// Preemptive resume, with no switchovers, volumes or limits.
  textbook,
  /// One server, and no rate or time that depends on the queue, the volume or the last class.
  fixed_rates,
  general,
};

struct Model {
  /// `scenario` must be resolved.
  explicit Model(const Scenario& scenario);

  /// Volumes are held as whole numbers of tiny units, so that their total cannot drift.
  [[nodiscard]] std::int64_t volume_units(double volume) const {
    return static_cast<std::int64_t>(std::min(volume * units_per_volume, 0x1p62));
  }

  [[nodiscard]] Source switchover(std::size_t k, std::size_t last_faced) const {
    if (!switchovers_vary || classes[k].switchover_from.empty()) return usual_switchover_of(k);
    return classes[k].switchover_from[last_faced];
  }

  std::vector<ClassModel> classes;
  std::size_t class_count = 0;
  /// Both by source. The distribution of `arriving_class` is not filled in.
  std::vector<Sampler> samplers;
  std::vector<Distribution> distributions;
  Preemption preemption;
  std::int64_t servers = 1;
  bool processor_sharing = false;
  std::int64_t capacity = no_limit;
  /// 0 without a volume limit.
  double units_per_volume = 0;
  std::int64_t volume_limit_in_units = 0;
  /// Of all classes together, in the empty system.
  double mean_arrival_gap = 0;

  // What the event loop may skip.
  Scope scope = Scope::general;
  bool has_volumes = false;
  bool has_limits = false;
  bool service_follows_volume = false;
  bool rates_vary = false;
  bool speeds_vary = false;
  bool switchovers_vary = false;
};

}  // namespace switchq::sim
