#include "rare/splitting.hpp"

#include <deque>

#include "engine/engine.hpp"
#include "rare/readings.hpp"

namespace switchq::sim {
namespace {

/// The trials that wait for their copies hold at most about this many customers between them.
constexpr std::int64_t most_stored_customers = 1 << 21;

/// A trial that climbs to a level is copied once, and the copy ends when it falls below that level.
/// So any history that leads to level n is followed by 2^n trials on average, and each counts 2^-n.
/// That holds whatever decides the level, as long as it is the past alone.
template <class Engine>
class Splitter {
 public:
  Splitter(const SplitSystem& system, const SplitPlan& plan, Variates& variates,
           const Halted& halted)
      : system_(system),
        model_(system.model),
        gauges_(system.gauges.all),
        plan_(plan),
        variates_(variates),
        halted_(halted),
        slots_(model_.class_count),
        tally_(slots_.slots.size()),
        counts_(plan.counts_readings ? gauges_.size() : 0),
        effort_per_arrival_(1 + static_cast<double>(gauges_.size()) / 16) {
    double cost = static_cast<double>(model_.class_count) / 10;
    for (const std::size_t k : system.wanted) {
      if (model_.units_per_volume > 0) cost += model_.laws[volume_of(k)]->survival_cost();
    }
    scored_share_ = std::min(1.0, 2 / cost);
    for (std::size_t level = 0; level < std::max<std::size_t>(plan.thresholds.size(), 1); ++level) {
      weights_.push_back(std::ldexp(1, -static_cast<int>(level)));
    }
  }

  Tally run(Engine engine) && {
    Trial original{std::move(engine), Readings(gauges_)};
    const auto arrivals = [&] {
      return static_cast<double>(original.engine.entrance().arrivals());
    };
    const bool ends_anywhere = std::holds_alternative<SteadyState>(system_.scheme);
    const double warm_up = warm_up_of(system_.scheme);
    follow(original, [&] { return arrivals() >= warm_up; });
    measuring_ = true;
    follow(original, [&] {
      return arrivals() >= warm_up + plan_.original_arrivals &&
             (ends_anywhere || !original.engine.busy());
    });
    tally_[slots_.original_arrivals] = std::max(0.0, arrivals() - warm_up);
    tally_[slots_.abandoned] = abandoned_ ? 1 : 0;
    complete_tally();
    return std::move(tally_);
  }

 private:
  struct Trial {
    Engine engine;
    Readings readings;
    std::size_t level = 0;
    /// The trial ends below this level.
    std::size_t born_at = 0;
  };

  template <class Done>
  void follow(Trial& trial, Done done) {
    while (!abandoned_ && !done()) {
      if (measuring_) score(trial);
      if (!trial.engine.arrival_is_next()) {
        trial.engine.step(variates_, trial.readings);
        if (trial.engine.busy()) continue;
        trial.level = 0;
        if (trial.born_at > 0) return;
        continue;
      }
      const Arrival arrival = trial.engine.await_arrival(variates_, trial.readings);
      ++tally_[slots_.classes[arrival.customer_class].arrived];
      trial.readings.catch_up_with(trial.engine);
      while (trial.level > 0 && !keeps_level(trial)) {
        if (--trial.level < trial.born_at) return;
      }
      receive(trial, arrival);
    }
  }

  /// Adds the refusals to be expected until the next event, which varies far less than their count.
  void score(const Trial& trial) {
    if (scored_share_ < 1 && variates_.draw(unit_uniform) >= scored_share_) return;
    const Entrance& entrance = trial.engine.entrance();
    const double time = weights_[trial.level] * (trial.engine.next_event() - trial.engine.now());
    const auto offered = [&](std::size_t k) {
      return time * model_.classes[k].poisson_rate(entrance.present(k));
    };
    for (std::size_t k = 0; k < model_.class_count; ++k) {
      tally_[slots_.classes[k].offered] += offered(k);
    }
    for (const std::size_t k : system_.wanted) {
      const double room = trial.engine.room_for(k);
      const double chance = room == never ? 0 : model_.laws[volume_of(k)]->survival(room);
      tally_[slots_.classes[k].refused] += offered(k) * chance;
    }
  }

  /// A level is kept down to the threshold of the one below. Otherwise most copies would end before
  /// they had been worth making.
  [[nodiscard]] bool keeps_level(const Trial& trial) const {
    const std::vector<double>& thresholds = plan_.thresholds[trial.level - 1];
    for (std::size_t j = 0; j < gauges_.size(); ++j) {
      if (trial.readings[j] >= thresholds[j]) return true;
    }
    return false;
  }

  /// An admitted customer of class k lifts the trial by a level if its volume is more than this.
  [[nodiscard]] double volume_to_climb(const Trial& trial, std::size_t k) const {
    if (trial.level + 1 >= plan_.thresholds.size()) return never;
    const std::vector<double>& thresholds = plan_.thresholds[trial.level + 1];
    double least = never;
    for (std::size_t j = 0; j < gauges_.size(); ++j) {
      const double gap = thresholds[j] - trial.readings[j] - gauges_[j].per_customer[k];
      if (gap <= 0) return -never;
      if (gauges_[j].per_volume[k] > 0) least = std::min(least, gap / gauges_[j].per_volume[k]);
    }
    return least;
  }

  /// A large volume is disclosed one level at a time, and each copy draws the rest of it anew. So
  /// volumes are reached that no ordinary draw would give.
  void receive(Trial& trial, const Arrival& arrival) {
    const std::size_t k = arrival.customer_class;
    const Entrance& entrance = trial.engine.entrance();
    if (arrival.volume <= trial.engine.room_for(k)) {
      while (!abandoned_ &&
             entrance.present() * static_cast<std::int64_t>(trial.level) < most_stored_customers) {
        const double needed = volume_to_climb(trial, k);
        if (arrival.volume <= needed) break;
        ++trial.level;
        if (measuring_) follow_copy(trial, k, needed);
      }
    }
    trial.engine.receive(arrival, variates_, trial.readings);
    for (std::size_t j = 0; j < counts_.size() && measuring_; ++j) {
      counts_[j].add(ReadingCounts::bin_of(trial.readings[j]), weights_[trial.level]);
    }
    ++tally_[arrivals_spent];
    spend(effort_per_arrival_);
  }

  [[gnu::noinline]] void follow_copy(const Trial& parent, std::size_t k, double volume_above) {
    if (copies_.size() == open_copies_) copies_.push_back(parent);
    Trial& copy = copies_[open_copies_++] = parent;
    copy.born_at = copy.level;
    const Entrance& entrance = copy.engine.entrance();
    Redraw redraw(model_, variates_);
    copy.engine.redraw_times(redraw);
    spend(static_cast<double>(entrance.present()) / 64 + 0.4 * redraw.count() +
          redraw.survival_cost() / 8);
    const double room = copy.engine.room_for(k);
    receive(copy, {k, variates_.draw_between(volume_of(k), volume_above, room)});
    follow(copy, [] { return false; });
    --open_copies_;
  }

  void spend(double effort) {
    constexpr double effort_between_checks = 4096;
    if (open_copies_ > 0) tally_[slots_.effort_of_copies] += effort;
    if ((tally_[slots_.effort] += effort) < next_check_) return;
    next_check_ += effort_between_checks;
    abandoned_ = abandoned_ || tally_[slots_.effort] > plan_.most_effort || halted_();
  }

  void complete_tally() {
    for (const SplitSlots::OfClass& of : slots_.classes) {
      tally_[slots_.offered] += tally_[of.offered];
      tally_[slots_.refused] += tally_[of.refused];
    }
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
  const std::vector<Gauge>& gauges_;
  const SplitPlan& plan_;
  Variates& variates_;
  const Halted& halted_;
  SplitSlots slots_;
  Tally tally_;
  std::vector<ReadingCounts> counts_;
  double effort_per_arrival_;
  /// Where the chance of a refusal is slow to compute, only this share of the events is scored.
  double scored_share_ = 1;
  /// By level.
  std::vector<double> weights_;
  /// A stack whose entries are reused, so that copying seldom allocates.
  std::deque<Trial> copies_;
  std::size_t open_copies_ = 0;
  double next_check_ = 0;
  /// During the warm-up the level is kept up to date, but no copies are made.
  bool measuring_ = false;
  bool abandoned_ = false;
};

}  // namespace

SplitSystem::SplitSystem(const Scenario& scenario, const Scheme& run_scheme,
                         std::vector<std::size_t> wanted_classes)
    : model(scenario),
      scheme(run_scheme),
      wanted(std::move(wanted_classes)),
      gauges(choose_gauges(scenario, wanted)) {}

SplitSlots::SplitSlots(std::size_t class_count) {
  while (classes.size() < class_count)
    classes.push_back({slots.take(), slots.take(), slots.take()});
}

Tally run_split_block(const SplitSystem& system, const SplitPlan& plan, const StreamKey& key,
                      const Halted& halted) {
  Variates variates(system.model, key);
  return with_engine(system.model, variates, [&]<class Engine>(Engine engine) {
    return Splitter<Engine>(system, plan, variates, halted).run(std::move(engine));
  });
}

}  // namespace switchq::sim
