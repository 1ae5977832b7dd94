// Adds up the weighted losses of the trials of one block.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/timetable.hpp"
#include "engine/variates.hpp"
#include "rare/split_system.hpp"

namespace switchq::sim {

/// Refusals are not counted. Each arrival adds the chance that it is refused, given the state that
/// it finds, which varies far less.
class Scorer {
 public:
  Scorer(const SplitSystem& system, const SplitPlan& plan, Variates& variates, Tally& tally);

  /// For an arrival of class k, before anything has depended on its class or volume. A Poisson
  /// arrival could have been of any Poisson class, so it is shared among them by their rates. That
  /// estimates a class that seldom arrives as well as any other.
  template <class Engine>
  void arrival(const Engine& engine, std::size_t k, double trial_weight, std::size_t level) {
    if (scored_share_ < 1 && variates_.draw(unit_uniform) >= scored_share_) return;
    const double weight = trial_weight * scored_weight_;
    if (!classes_[k].is_poisson) {
      offer(engine, k, weight, level);
      return;
    }
    if (model_.rates_vary)
      share_by_rates([&](std::size_t i) { return engine.entrance().present(i); });
    for (const std::size_t each : poisson_classes_) {
      offer(engine, each, weight * classes_[each].share, level);
    }
  }

  void pushed_out(std::size_t k, double volume, double weight, std::size_t level);

  /// For the pilot run: a trial with these readings climbs to `level` by this arrival.
  void note_climb(const Readings& readings, const Arrival& arrival, std::size_t level);

  /// Fills in the offered flows and the system's totals.
  void finish();

 private:
  struct OfClass {
    bool is_poisson = false;
    bool wants_volume = false;
    /// Of the Poisson arrivals.
    double share = 0;
    /// With this much room nobody is refused. It is −∞ if the class's refusals are not wanted.
    double ample_room = -never;
    double offered = 0;
  };

  template <class Present>
  void share_by_rates(Present present) {
    double total = 0;
    for (const std::size_t k : poisson_classes_) {
      total += classes_[k].share = model_.classes[k].poisson_rate(present(k));
    }
    for (const std::size_t k : poisson_classes_) classes_[k].share /= total;
  }

  template <class Engine>
  void offer(const Engine& engine, std::size_t k, double weight, std::size_t level) {
    OfClass& of = classes_[k];
    of.offered += weight;
    if (of.ample_room == -never) return;
    if (const double room = engine.room_for(k); room < of.ample_room)
      refuse(k, room, weight, level);
  }

  void refuse(std::size_t k, double room, double weight, std::size_t level);
  void add_loss(const ClassLoss& loss, double amount, std::size_t level);

  const SplitSystem& system_;
  const Model& model_;
  const SplitPlan& plan_;
  Variates& variates_;
  Tally& tally_;
  std::vector<OfClass> classes_;
  std::vector<std::size_t> poisson_classes_;
  /// Where the chance of a refusal is slow to compute, only this share of the arrivals is scored.
  double scored_share_ = 1;
  double scored_weight_ = 1;
  /// In the pilot run, by level and function: the sum of the function's lag factors at the climbs
  /// that led the running trial to that level. A copy changes only the levels above its own, so one
  /// table serves all trials.
  std::vector<std::vector<double>> lag_sums_;
};

}  // namespace switchq::sim
