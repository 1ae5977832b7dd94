#include "rare/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "engine/engine.hpp"
#include "rare/rarity.hpp"
#include "rare/readings.hpp"
#include "rare/scorer.hpp"

namespace switchq::sim {
namespace {

/// The trials that wait for their copies hold at most about this many customers, 64 MB, in all.
constexpr std::int64_t most_stored_customers = 1 << 21;

// Effort is reckoned from counts, not from a clock, so that results can be reproduced. These costs
// are in arrivals of a direct run. They are empirical and rough, and only set the size of blocks.
constexpr double effort_per_reading = 1.0 / 16;
constexpr double effort_per_copied_customer = 1.0 / 64;
constexpr double effort_per_redrawn_time = 0.4;
constexpr double effort_per_survival_cost = 1.0 / 8;
constexpr double effort_between_checks = 4096;

/// What a trial has besides its engine, which it watches.
struct Path : Readings {
  Path(const ReadingRules& rules, Scorer& block_scorer) : Readings(rules), scorer(&block_scorer) {}

  void pushed_out(std::size_t k, const Customer& who, double now, std::int64_t present) {
    Readings::pushed_out(k, who, now, present);
    if (is_measured) scorer->pushed_out(k, who.volume, level);
  }

  Scorer* scorer;
  std::size_t level = 0;
  /// The trial ends below this level.
  std::size_t born_at = 0;
  /// False during the warm-up, when the level is kept up to date but no copies are made.
  bool is_measured = false;
};

/// A trial that climbs to a level is copied once, and the copy ends when it falls below that level.
/// So any history that leads to level n is followed by 2^n trials on average, and each counts 2^-n.
/// That holds whatever decides the level, as long as it is the past alone.
template <class Engine>
class Splitter {
 public:
  Splitter(const SplitSystem& system, const SplitPlan& plan, Variates& variates,
           const Halted& halted)
      : system_(system),
        slots_(system.slots),
        plan_(plan),
        variates_(variates),
        halted_(halted),
        tally_(plan.is_pilot ? slots_.slots.size() : slots_.first_of_pilot),
        scorer_(system, plan, variates, tally_),
        counts_(plan.is_pilot ? system.rules.size() : 0),
        top_level_(plan.levels.size() - 1),
        effort_per_arrival_(1 + static_cast<double>(system.rules.size()) * effort_per_reading) {}

  Tally run(Engine engine) && {
    Trial original{std::move(engine), Path(system_.rules, scorer_)};
    const auto arrivals = [&] {
      return static_cast<double>(original.engine.entrance().arrivals());
    };
    // An empty system is at level 0, so no copy outlives a regeneration point.
    const bool ends_anywhere = std::holds_alternative<SteadyState>(system_.scheme);
    const auto run_original_to = [&](double goal) {
      while (!abandoned_ &&
             !(arrivals() >= goal && (ends_anywhere || at_regeneration(original.engine)))) {
        advance(original);
      }
    };
    run_original_to(warm_up_of(system_.scheme));
    const double unmeasured = arrivals();
    original.path.is_measured = true;
    run_original_to(unmeasured + plan_.original_arrivals);
    tally_[slots_.original_arrivals] = arrivals() - unmeasured;
    complete_tally();
    return std::move(tally_);
  }

 private:
  struct Trial {
    Engine engine;
    Path path;
  };

  /// Carries out the next event. False if the trial is a copy that has ended instead.
  bool advance(Trial& trial) {
    auto& [engine, path] = trial;
    if (!engine.arrival_is_next()) {
      engine.step(variates_, path);
      if (!engine.busy()) path.level = 0;
      return path.level >= path.born_at;
    }
    const Arrival arrival = engine.await_arrival(variates_, path);
    ++tally_[slots_.arrived + arrival.customer_class];
    if (path.is_measured) scorer_.arrival(engine, arrival.customer_class, path.level);
    path.catch_up_with(engine);
    while (path.level > 0 && !keeps_level(path)) {
      if (--path.level < path.born_at) return false;
    }
    receive(trial, arrival);
    return true;
  }

  [[nodiscard]] bool keeps_level(const Path& path) const {
    const std::vector<double>& exit = plan_.levels[path.level].exit;
    double margin = -never;
    for (std::size_t j = 0; j < exit.size(); ++j) margin = std::max(margin, path[j] - exit[j]);
    return margin >= 0;
  }

  /// Whether the arrival, if it is admitted, takes a reading to the next level.
  [[nodiscard]] bool lifts(const Path& path, const Arrival& arrival) const {
    if (path.level == top_level_) return false;
    const std::vector<double>& entry = plan_.levels[path.level + 1].entry;
    const auto steps = system_.rules.steps_of(arrival.customer_class);
    double margin = -never;
    for (std::size_t j = 0; j < steps.size(); ++j) {
      margin = std::max(margin, path[j] + steps[j](arrival.volume) - entry[j]);
    }
    return margin >= 0;
  }

  /// A customer of class k `lifts` the trial if its volume is more than this.
  [[nodiscard]] double volume_to_climb(const Path& path, std::size_t k) const {
    const std::vector<double>& entry = plan_.levels[path.level + 1].entry;
    const auto steps = system_.rules.steps_of(k);
    double least = never;
    for (std::size_t j = 0; j < steps.size(); ++j) {
      const double gap = entry[j] - (path[j] + steps[j].per_customer);
      if (gap <= 0) return -never;
      if (steps[j].per_volume > 0) least = std::min(least, gap / steps[j].per_volume);
    }
    return least;
  }

  void receive(Trial& trial, const Arrival& arrival) {
    Path& path = trial.path;
    if (lifts(path, arrival)) climb(trial, arrival);
    trial.engine.receive(arrival, variates_, path);
    for (std::size_t j = 0; j < counts_.size() && path.is_measured; ++j) {
      counts_[j].add(ReadingCounts::bin_of(path[j]), std::ldexp(1, -static_cast<int>(path.level)));
    }
    ++arrivals_;
    spend(effort_per_arrival_);
  }

  /// A large volume is disclosed one level at a time, and each copy draws the rest of it anew. So
  /// volumes are reached that no ordinary draw would give.
  [[gnu::noinline]] void climb(Trial& trial, const Arrival& arrival) {
    auto& [engine, path] = trial;
    const std::size_t k = arrival.customer_class;
    const double room = engine.room_for(k);
    if (arrival.volume > room) return;
    do {
      const auto stored = engine.entrance().present() * static_cast<std::int64_t>(path.level);
      if (abandoned_ || stored >= most_stored_customers) return;
      const double needed = volume_to_climb(path, k);
      ++path.level;
      if (plan_.is_pilot) scorer_.note_climb(path, arrival, path.level);
      if (path.is_measured) {
        follow_copy(trial, {k, variates_.draw_between(volume_of(k), needed, room)});
      }
    } while (lifts(path, arrival));
  }

  void follow_copy(const Trial& parent, const Arrival& arrival) {
    if (copies_.size() == open_copies_) copies_.push_back(std::make_unique<Trial>(parent));
    Trial& copy = *copies_[open_copies_++] = parent;
    copy.path.born_at = copy.path.level;
    const double effort_before = effort_;
    Redraw redraw(system_.model, variates_);
    copy.engine.redraw_times(redraw);
    spend(effort_per_copied_customer * static_cast<double>(copy.engine.entrance().present()) +
          effort_per_redrawn_time * redraw.count() +
          effort_per_survival_cost * redraw.survival_cost());
    receive(copy, arrival);
    while (!abandoned_ && advance(copy)) {
    }
    if (--open_copies_ == 0) tally_[slots_.effort_of_copies] += effort_ - effort_before;
  }

  void spend(double effort) {
    if ((effort_ += effort) < next_check_) return;
    next_check_ += effort_between_checks;
    abandoned_ = abandoned_ || effort_ > plan_.most_effort || halted_();
  }

  void complete_tally() {
    scorer_.finish();
    tally_[arrivals_spent] = static_cast<double>(arrivals_);
    tally_[slots_.effort] = effort_;
    tally_[slots_.abandoned] = abandoned_ ? 1 : 0;
    for (std::size_t j = 0; j < counts_.size(); ++j) {
      const std::vector<double>& weights = counts_[j].weights();
      for (std::size_t bin = 0; bin < weights.size(); ++bin) {
        if (weights[bin] == 0) continue;
        tally_.insert(tally_.end(),
                      {static_cast<double>(j), static_cast<double>(bin), weights[bin]});
      }
    }
  }

  const SplitSystem& system_;
  const SplitSlots& slots_;
  const SplitPlan& plan_;
  Variates& variates_;
  const Halted& halted_;
  Tally tally_;
  Scorer scorer_;
  /// By function, and only in the pilot run.
  std::vector<ReadingCounts> counts_;
  std::size_t top_level_;
  double effort_per_arrival_;
  /// A stack whose entries are reused, so that copying seldom allocates.
  std::vector<std::unique_ptr<Trial>> copies_;
  std::size_t open_copies_ = 0;
  std::uint64_t arrivals_ = 0;
  double effort_ = 0;
  double next_check_ = 0;
  bool abandoned_ = false;
};

}  // namespace

Tally run_split_block(const SplitSystem& system, const SplitPlan& plan, const StreamKey& key,
                      const Halted& halted) {
  Variates variates(system.model, key);
  return with_fastest_engine(system.model, variates, [&]<class Engine>(Engine engine) {
    return Splitter<Engine>(system, plan, variates, halted).run(std::move(engine));
  });
}

}  // namespace switchq::sim
