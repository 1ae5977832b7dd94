#include "experiment/stationary.hpp"

#include <algorithm>

#include "engine/engine.hpp"
#include "engine/regeneration.hpp"
#include "engine/run_until.hpp"
#include "measure/stationary_recorder.hpp"

namespace switchq::sim {
namespace {

/// Where a stretch of simulation ends: once all of this holds.
struct Goal {
  std::uint64_t arrivals = 0;
  std::uint64_t busy_periods = 0;
  bool regeneration = false;
};

/// Looks in on a run now and then, and tells when regeneration has become too unlikely.
class RegenerationWatch {
 public:
  RegenerationWatch(const Regenerative& limits, std::uint64_t arrivals, std::uint64_t busy_periods)
      : limits_(limits), busy_periods_(busy_periods), emptied_at_(static_cast<double>(arrivals)) {}

  /// `is_due` once only a regeneration point is wanted to end the block.
  bool is_hopeless(std::uint64_t arrivals, std::uint64_t busy_periods, bool is_due) {
    const auto now = static_cast<double>(arrivals);
    if (busy_periods != busy_periods_) {
      if (was_due_) searching_since_ = std::min(searching_since_, now);
      busy_periods_ = busy_periods;
      emptied_at_ = now;
    }
    was_due_ = is_due;
    return now - emptied_at_ > limits_.longest_busy_period ||
           emptied_at_ - searching_since_ > limits_.longest_search;
  }

 private:
  Regenerative limits_;
  std::uint64_t busy_periods_;
  // Both in arrivals.
  double emptied_at_;
  double searching_since_ = never;
  bool was_due_ = false;
};

/// False if halted or past the limits. Not inlined, so that the program holds one copy of the loop
/// for each engine.
template <class Engine>
[[gnu::noinline]] bool run_to(const Goal goal, const Regenerative& limits, Engine& engine,
                              Variates& variates, StationaryRecorder& recorder,
                              const Halted& halted) {
  const auto is_due = [&] {
    return engine.entrance().arrivals() >= goal.arrivals &&
           recorder.busy_periods() >= goal.busy_periods;
  };
  const auto done = [&] { return is_due() && (!goal.regeneration || at_regeneration(engine)); };
  RegenerationWatch watch(limits, engine.entrance().arrivals(), recorder.busy_periods());
  const std::function<bool()> give_up = [&] {
    return watch.is_hopeless(engine.entrance().arrivals(), recorder.busy_periods(), is_due()) ||
           halted();
  };
  return run_until(engine, variates, recorder, done, give_up);
}

/// A longer block wastes less on warm-up, but 64 are wanted to judge the spread.
double steady_block_length(const SteadyState& scheme, const Budget& budget) {
  return std::max(2 * scheme.warm_up, std::min(budget.amount / 64, 0x1p22));
}

}  // namespace

StationaryExperiment::StationaryExperiment(Scenario scenario, Request request, const Scheme& scheme,
                                           const StreamKey& streams, const Budget& budget,
                                           EngineChoice engine)
    : Experiment(streams, Purpose::stationary, budget),
      scenario_(std::move(scenario)),
      request_(std::move(request)),
      scheme_(scheme),
      model_(scenario_),
      load_(scenario_),
      slots_(scenario_, request_),
      batches_(slots_.first_histogram),
      histograms_(slots_) {
  // After a warm-up, each lane would need one of its own.
  const auto* regenerative = std::get_if<Regenerative>(&scheme_);
  if (engine == EngineChoice::scalar || regenerative == nullptr) return;
  LaneGoal goal{.longest_busy_period = regenerative->longest_busy_period};
  (budget.unit == arrivals_spent ? goal.arrivals : goal.busy_periods) =
      static_cast<std::uint64_t>(budget.per_block());
  lanes_ = LaneBlocks::if_suitable(scenario_, slots_, goal);
}

Tally StationaryExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  if (lanes_) {
    Tally tally = lanes_->run(slots_, stream_of(block), halted);
    if (!tally.empty()) slots_.derive(tally);
    return tally;
  }
  Variates variates(model_, stream_of(block));
  return with_engine(model_, variates,
                     [&](auto engine) { return run_on(engine, variates, halted); });
}

template <class Engine>
Tally StationaryExperiment::run_on(Engine& engine, Variates& variates, const Halted& halted) const {
  Tally tally(slots_.slots.size());
  StationaryRecorder recorder(slots_, tally);
  const auto* steady = std::get_if<SteadyState>(&scheme_);
  const Regenerative limits =
      steady != nullptr ? Regenerative{never, never} : std::get<Regenerative>(scheme_);
  const auto simulate_to = [&](const Goal& goal) {
    if (!run_to(goal, limits, engine, variates, recorder, halted)) return false;
    recorder.catch_up_with(engine);
    tally[periods_spent] = static_cast<double>(recorder.busy_periods());
    return true;
  };

  // An empty start need not be a regeneration point, and then the way to one is not measured.
  Tally warm_up;
  if (steady != nullptr || !at_regeneration(engine)) {
    if (!simulate_to({.arrivals = static_cast<std::uint64_t>(warm_up_of(scheme_)),
                      .regeneration = steady == nullptr})) {
      return {};
    }
    warm_up = tally;
  }

  Goal end{.regeneration = steady == nullptr};
  const auto effort = static_cast<std::uint64_t>(budget().per_block());
  if (steady != nullptr) {
    end.arrivals = static_cast<std::uint64_t>(steady_block_length(*steady, budget()));
  } else if (budget().unit == arrivals_spent) {
    end.arrivals = engine.entrance().arrivals() + effort;
  } else {
    end.busy_periods = recorder.busy_periods() + effort;
  }
  if (!simulate_to(end)) return {};

  tally[arrivals_spent] = static_cast<double>(engine.entrance().arrivals());
  for (std::size_t k = 0; k < slots_.classes.size(); ++k) {
    tally[slots_.classes[k].present] = static_cast<double>(engine.entrance().present(k));
  }
  if (steady != nullptr && engine.busy()) {
    const auto note_if_overlong = [&](const PeriodSlots::Kind& kind, double start) {
      if (engine.now() - start > warm_up[slots_.elapsed]) ++tally[slots_.periods.of(kind).overlong];
    };
    note_if_overlong({}, 0);
    recorder.for_each_open(note_if_overlong);
  }
  slots_.derive(tally, warm_up);
  return tally;
}

void StationaryExperiment::fold(const Tally& tally) {
  batches_.add(tally);
  histograms_.add(tally);
}

StationaryRun StationaryExperiment::run_so_far() const {
  const auto* steady = std::get_if<SteadyState>(&scheme_);
  return {scenario_, load_, slots_, batches_,
          steady != nullptr ? std::optional(steady->warm_up) : std::nullopt};
}

std::vector<Estimate> StationaryExperiment::rows() const {
  const auto* steady = std::get_if<SteadyState>(&scheme_);
  const auto memory = steady != nullptr ? std::optional(steady->memory) : std::nullopt;
  std::vector<Estimate> rows =
      stationary_rows({scenario_, request_, load_, slots_, batches_, histograms_,
                       independence_of(scenario_, load_, slots_, batches_, memory)});
  check_stationary_rows(run_so_far(), rows);
  return rows;
}

std::optional<std::size_t> StationaryExperiment::class_outlasting_warm_up() const {
  return sim::class_outlasting_warm_up(run_so_far());
}

}  // namespace switchq::sim
