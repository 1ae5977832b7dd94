#include "rare/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <type_traits>
#include <utility>
#include <vector>

#include "engine/engine.hpp"
#include "rare/path.hpp"
#include "rare/rarity.hpp"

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

/// Under a tilt, a trial's weight may stray this many doublings from 2^−level. A heavier trial is
/// copied, and a lighter one may be ended. Empirical: the level is only a rough guide.
constexpr double leeway_under_tilt = 2;
/// It is wider for a copy that no climb calls for, as most of those are wasted.
constexpr double leeway_between_climbs = 4;

double leeway_of(const Path& path) { return path.likelihood ? leeway_under_tilt : 0; }

const Model& model_of(const SplitSystem& system, const SplitPlan& plan) {
  return plan.tilt != nullptr ? plan.tilt->model : system.model;
}

/// A trial is copied once whenever its `splits` rises, and the copy ends when that falls back. So
/// any history with n splits is followed by 2^n trials on average, and each counts 2^-n. That holds
/// whatever decides the splits, as long as it is the past alone. They are chosen to keep a trial's
/// weight near 2^−level.
template <class Engine>
class Splitter {
 public:
  Splitter(const SplitSystem& system, const SplitPlan& plan, Variates& variates,
           const Halted& halted)
      : system_(system),
        model_(model_of(system, plan)),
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
    Trial start{std::move(engine), Path(system_.rules, scorer_)};
    if (plan_.tilt != nullptr) {
      start.path.likelihood.emplace(*plan_.tilt);
      run_busy_periods(start);
    } else {
      run_original(start);
    }
    complete_tally();
    return std::move(tally_);
  }

 private:
  struct Trial {
    Engine engine;
    Path path;
  };

  void run_original(Trial& original) {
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
  }

  /// A tilted busy period might never end. But its weight falls as it goes on, and with it the
  /// splits, below 0. Its first trial lasts down to −n with the chance 2^−n.
  void run_busy_periods(Trial& empty) {
    empty.path.is_measured = true;
    for (Trial trial = empty; !abandoned_ && effort_ < plan_.tilted_effort; trial = empty) {
      trial.path.born_at =
          -static_cast<int>(variates_.draw(unit_exponential) * std::numbers::log2e);
      follow(trial);
      ++tally_[slots_.original_arrivals];
    }
  }

  void follow(Trial& trial) {
    while (!abandoned_ && advance(trial)) {
    }
  }

  /// Carries out the next event. False if the trial has ended.
  bool advance(Trial& trial) {
    auto& [engine, path] = trial;
    if (engine.arrival_is_next()) {
      const Arrival arrival = engine.await_arrival(variates_, path);
      if (!meet(trial, arrival.customer_class)) return false;
      receive(trial, arrival);
    } else {
      engine.step(variates_, path);
    }
    if (engine.busy()) return true;
    path.level = 0;
    path.splits = 0;
    return !path.likelihood && path.born_at == 0;
  }

  /// Scores an arrival of class k, and brings the level and the splits up to date. False if that
  /// ends the trial.
  bool meet(Trial& trial, std::size_t k) {
    auto& [engine, path] = trial;
    ++tally_[slots_.arrived + k];
    if (path.likelihood && engine.busy()) path.likelihood->note_gap_until(engine.now());
    if (path.is_measured) scorer_.arrival(engine, k, path.weight(), path.level);
    path.catch_up_with(engine);
    while (path.level > 0 && !keeps_level(path)) --path.level;
    const double fitting = fitting_splits(trial);
    while (path.splits > fitting + leeway_of(path)) {
      if (--path.splits < path.born_at) return false;
    }
    if (!path.likelihood) return true;
    path.likelihood->note_class(k);
    // A trial grows heavy without climbing where it goes against the tilt.
    while (path.splits < fitting - leeway_between_climbs && can_copy(trial)) {
      ++path.splits;
      follow_copy(trial, {k, variates_.draw_between(volume_of(k), -never, never)});
    }
    return true;
  }

  static double work_left(const Engine& engine) {
    // Only one server is ever tilted.
    if constexpr (std::is_same_v<Engine, SingleServer>) return engine.work_left();
    return 0;
  }

  /// The splits that would make the weight 2^−level, if an arrival brings the `work` for its
  /// volume.
  static double fitting_splits(const Trial& trial, double work = 0) {
    const auto& [engine, path] = trial;
    const auto level = static_cast<double>(path.level);
    if (!path.likelihood) return level;
    return level +
           path.likelihood->log_ratio_of_past(work_left(engine) - work) * std::numbers::log2e;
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

  /// A customer of class k has lifted the trial to its level if its volume is more than this.
  [[nodiscard]] double volume_to_climb(const Path& path, std::size_t k) const {
    const std::vector<double>& entry = plan_.levels[path.level].entry;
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
    if (path.likelihood) path.likelihood->note_volume(arrival.customer_class, arrival.volume);
    trial.engine.receive(arrival, variates_, path);
    if (plan_.is_pilot && path.is_measured) count_readings(path);
    ++arrivals_;
    spend(effort_per_arrival_);
  }

  void count_readings(const Path& path) {
    const double weight = path.weight();
    for (std::size_t j = 0; j < counts_.size(); ++j) {
      counts_[j].add(ReadingCounts::bin_of(path[j]), weight);
    }
  }

  /// A large volume is disclosed one level at a time, and each copy draws the rest of it anew. So
  /// volumes are reached that no ordinary draw would give.
  [[gnu::noinline]] void climb(Trial& trial, const Arrival& arrival) {
    auto& [engine, path] = trial;
    const std::size_t k = arrival.customer_class;
    const double room = engine.room_for(k);
    if (arrival.volume > room) return;
    do {
      if (!can_copy(trial)) return;
      ++path.level;
      if (plan_.is_pilot) scorer_.note_climb(path, arrival, path.level);
      // The work for the volume can only lower the fitting splits.
      if (path.splits >= fitting_splits(trial) - leeway_of(path)) continue;
      const double needed = volume_to_climb(path, k);
      const double known_work = model_.classes[k].service_per_volume * std::max(needed, 0.0);
      const double fewest_splits = fitting_splits(trial, known_work) - leeway_of(path);
      while (path.splits < fewest_splits && !abandoned_) {
        ++path.splits;
        if (!path.is_measured) continue;
        follow_copy(trial, {k, variates_.draw_between(volume_of(k), needed, room)});
      }
    } while (lifts(path, arrival));
  }

  [[nodiscard]] bool can_copy(const Trial& trial) const {
    const auto waiting = std::max(static_cast<int>(trial.path.level), trial.path.splits);
    return !abandoned_ && trial.engine.entrance().present() * waiting < most_stored_customers;
  }

  void follow_copy(const Trial& parent, const Arrival& arrival) {
    if (copies_.size() == open_copies_) copies_.push_back(std::make_unique<Trial>(parent));
    Trial& copy = *copies_[open_copies_++] = parent;
    copy.path.born_at = copy.path.splits;
    const double effort_before = effort_;
    Redraw redraw(model_, variates_);
    copy.engine.redraw_times(redraw);
    if (copy.path.likelihood) {
      copy.path.likelihood->note_longer_times(work_left(copy.engine) - work_left(parent.engine));
    }
    spend(effort_per_copied_customer * static_cast<double>(copy.engine.entrance().present()) +
          effort_per_redrawn_time * redraw.count() +
          effort_per_survival_cost * redraw.survival_cost());
    receive(copy, arrival);
    follow(copy);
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
  const Model& model_;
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
  const Model& model = model_of(system, plan);
  Variates variates(model, key);
  return with_engine(model, variates, [&]<class Engine>(Engine engine) {
    return Splitter<Engine>(system, plan, variates, halted).run(std::move(engine));
  });
}

}  // namespace switchq::sim
