// A scenario's system in the form that the engines read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "arrivals/processes.hpp"
#include "distributions/law.hpp"
#include "distributions/paired_services.hpp"
#include "engine/clock.hpp"
#include "system_traits.hpp"

namespace switchq::sim {

inline constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

/// A source of variates: an index into `Model::samplers`.
using Source = std::size_t;

/// The sources that do not belong to a class.
enum CommonSource : Source { unit_exponential, unit_uniform, arriving_class };

// Those that every class has follow. They are computed, which is quicker than a lookup.
inline Source service_of(std::size_t k) { return 3 * k + 3; }
inline Source volume_of(std::size_t k) { return 3 * k + 4; }
inline Source usual_switchover_of(std::size_t k) { return 3 * k + 5; }

// A size that is a power of two makes the event loop's indexing a shift.
struct alignas(256) ClassModel {
  std::int64_t capacity = no_limit;
  /// False if every switch to this class takes no time.
  bool has_switchover = false;
  double service_per_volume = 0;
  double volume_limit = never;
  double volume_threshold = never;

  /// By the class last faced, and last for a server that faced none. Empty if all are the usual.
  std::vector<Source> switchover_from;
  /// {0} for a class with another process.
  std::vector<double> poisson_rates;
  std::vector<double> speeds;

  std::optional<Source> batch;
  std::optional<Source> patience;
  /// The gaps of its entry in `ArrivalProcesses::renewals`, if it has one.
  Source gap = 0;
  /// Either may be null.
  std::shared_ptr<const PairedServices> pairs;
  std::shared_ptr<const LoggedArrivals> log;

  [[nodiscard]] double poisson_rate(std::int64_t present) const {
    return entry_or_last(poisson_rates, present);
  }
  /// `present` is at least 1.
  [[nodiscard]] double speed(std::int64_t present) const {
    return entry_or_last(speeds, present - 1);
  }
};

struct Model {
  /// `scenario` must be resolved. Throws `InputError` if it has a feature that the engines lack.
  explicit Model(const Scenario& scenario);

  /// Volumes are held as whole numbers of tiny units, so that their total cannot drift.
  [[nodiscard]] std::int64_t volume_units(double volume) const {
    return static_cast<std::int64_t>(std::min(volume * units_per_volume, 0x1p62));
  }

  [[nodiscard]] Source switchover(std::size_t k, std::size_t last_faced) const {
    if (classes[k].switchover_from.empty()) return usual_switchover_of(k);
    return classes[k].switchover_from[last_faced];
  }

  std::vector<ClassModel> classes;
  /// Also stands for "no class".
  std::size_t class_count = 0;
  /// Both by source. A test may replace a sampler with a script. `arriving_class` has no law.
  std::vector<Sampler> samplers;
  std::vector<SharedLaw> laws;

  /// Of all Poisson classes together, in the empty system. Infinite if there are none.
  double mean_arrival_gap = 0;
  ArrivalProcesses processes;

  /// Its service rule is `none` under `fifo`.
  Preemption preemption;
  std::int64_t servers = 1;
  bool processor_sharing = false;
  bool fifo = false;
  /// `reset` where there are no switchovers, since the rule then changes nothing.
  IdleRule idle = IdleRule::reset;
  /// The class that the idle server faces: always, or under `stay` most often.
  std::size_t resting_class = 0;

  std::int64_t capacity = no_limit;
  bool push_out = false;
  /// 0 without a volume limit.
  double units_per_volume = 0;
  std::int64_t volume_limit_in_units = 0;

  // What the event loop may skip.
  bool has_volumes = false;
  bool has_limits = false;
  /// A class has a `volume_limit` or a `volume_threshold`.
  bool has_class_limits = false;
  bool has_patience = false;
  /// Some arrivals are not Poisson, or come in batches.
  bool has_timetable = false;
  /// A service depends on the customer's volume or row.
  bool service_follows_customer = false;
  bool rates_vary = false;
  bool speeds_vary = false;
};

}  // namespace switchq::sim
