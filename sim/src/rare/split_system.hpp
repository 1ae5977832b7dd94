// What a block of splitting is given, and how its totals are laid out.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <switchq/results.hpp>

#include "engine/model.hpp"
#include "experiment/scheme.hpp"
#include "measure/tally.hpp"
#include "rare/importance.hpp"
#include "rare/readings.hpp"
#include "rare/tilt.hpp"

namespace switchq::sim {

/// The losses that splitting estimates.
enum class LossKind { refusal, push_out, volume };

inline constexpr std::array loss_kinds{LossKind::refusal, LossKind::push_out, LossKind::volume};

Metric metric_of(LossKind kind);

struct ClassLoss {
  LossKind kind = LossKind::refusal;
  std::size_t customer_class = 0;

  bool operator==(const ClassLoss&) const = default;
};

/// False if the class adds nothing to this loss of the system.
bool can_suffer(const Scenario& scenario, const ClassLoss& loss);

/// The layout of a block's tally. In the pilot run there follows a function, a bin and a weight for
/// every bin of `ReadingCounts` that is not empty.
struct SplitSlots {
  /// Weighted sums over all trials, for a class or for the system.
  struct Flows {
    explicit Flows(Slots& slots);

    [[nodiscard]] Slot lost(LossKind kind) const { return first_lost + static_cast<Slot>(kind); }
    [[nodiscard]] Slot offered(LossKind kind) const {
      return kind == LossKind::volume ? offered_volume : offered_customers;
    }

    Slot first_lost;
    Slot offered_customers;
    Slot offered_volume;
  };

  SplitSlots(std::size_t class_count, std::size_t function_count);

  /// The first of a slot for each function: the loss × the mean lag factor on the way to it.
  [[nodiscard]] Slot lags(const ClassLoss& loss) const {
    return first_lag +
           (loss.customer_class * loss_kinds.size() + static_cast<Slot>(loss.kind)) * functions;
  }

  std::size_t functions;
  Slots slots;
  /// The processor time taken, in arrivals of a direct run, as reckoned from counts of the work.
  Slot effort = slots.take();
  Slot effort_of_copies = slots.take();
  /// Under a tilt, only the first of each busy period.
  Slot original_arrivals = slots.take();
  /// Blocks that were cut short.
  Slot abandoned = slots.take();
  Flows system{slots};
  std::vector<Flows> classes;
  /// The first of a slot for each class: its arrivals in all trials, without weights.
  Slot arrived = 0;

  /// Only the pilot run has the slots from here on.
  Slot first_of_pilot = 0;
  /// How many times a trial climbed a level, and by function how often it had reached that level.
  Slot climbs = 0;
  Slot climbs_led = 0;
  Slot first_lag = 0;
};

/// All that splitting needs to know about a system.
struct SplitSystem {
  /// `wanted_losses` is in ascending order of class, and not empty.
  SplitSystem(const Scenario& system, const Scheme& run_scheme,
              std::vector<ClassLoss> wanted_losses);

  [[nodiscard]] bool wants(const ClassLoss& loss) const;

  Scenario scenario;
  Model model;
  Scheme scheme;
  std::vector<ClassLoss> wanted;
  Importance importance;
  ReadingRules rules;
  SplitSlots slots;
  /// Where importance sampling applies. It points into `model`, so the system must stay in place.
  std::optional<Tilt> tilt;
};

/// Where the levels lie, and how long a block is.
struct SplitPlan {
  /// Both by function. A trial climbs to the level when any reading reaches its `entry`, and falls
  /// from it when all are below their `exit`.
  struct Level {
    std::vector<double> entry;
    std::vector<double> exit;
  };

  /// At least level 0, at which every trial starts and whose thresholds are not used.
  std::vector<Level> levels;
  /// Of the original run, after its warm-up. A regenerative one goes on until it regenerates.
  double original_arrivals = 0;
  /// If set, there is no original run. The block starts busy periods of the tilted system until it
  /// has spent `tilted_effort`.
  const Tilt* tilt = nullptr;
  double tilted_effort = 0;
  /// A block is abandoned beyond this.
  double most_effort = 0;
  bool is_pilot = false;
};

}  // namespace switchq::sim
