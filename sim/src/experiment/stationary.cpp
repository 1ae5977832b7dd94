#include "experiment/stationary.hpp"

#include "engine/engine.hpp"
#include "engine/run_until.hpp"
#include "estimate/estimators.hpp"
#include "estimate/leap_check.hpp"
#include "estimate/regime_check.hpp"
#include "experiment/stationary_rows.hpp"
#include "measure/stationary_recorder.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Where a stretch of simulation ends: once all of this holds.
struct Goal {
  std::uint64_t arrivals = 0;
  std::uint64_t busy_periods = 0;
  bool empty = false;
};

/// False if halted, or if one busy period outlasts `patience` arrivals. Not inlined, so that the
/// program holds one copy of the loop for each engine.
template <class Engine>
[[gnu::noinline]] bool run_to(const Goal goal, double patience, Engine& engine, Variates& variates,
                              StationaryRecorder& recorder, const Halted& halted) {
  const auto done = [&] {
    return engine.entrance().arrivals() >= goal.arrivals &&
           recorder.busy_periods() >= goal.busy_periods && !(goal.empty && engine.busy());
  };
  std::uint64_t periods_seen = 0;
  std::uint64_t seen_at = 0;
  const std::function<bool()> give_up = [&] {
    if (recorder.busy_periods() != periods_seen) {
      periods_seen = recorder.busy_periods();
      seen_at = engine.entrance().arrivals();
    }
    return static_cast<double>(engine.entrance().arrivals() - seen_at) > patience || halted();
  };
  return run_until(engine, variates, recorder, done, give_up);
}

/// A longer block wastes less on warm-up, but many are wanted to judge the spread.
double steady_block_length(const SteadyState& scheme, const Budget& budget) {
  return std::max(2 * scheme.warm_up, std::min(budget.amount / 64, 0x1p22));
}

/// By Little's law, the time that customers are present adds up to the sojourns that end. A clear
/// excess belongs to customers who stay so long that the blocks end first.
bool has_unfinished_sojourns(const Batches& batches, const StationarySlots::OfClass& of) {
  constexpr double clear_in_std_errors = 3;
  if (batches.total(of.sojourn.sum) == 0) return false;
  const auto ratio = [&](Slot numerator, Slot denominator) {
    return estimate_ratio(
        batches, {}, {numerator, denominator, positive_range, batches.total(of.sojourn.count)});
  };
  const Estimate present = ratio(of.customer_time, of.sojourn.sum);
  const Estimate sojourn = ratio(of.sojourn.sum, of.sojourn.count);
  if (!present.value || !sojourn.value) return false;
  return *present.value - 1 >
         std::max(clear_in_std_errors * present.std_error, sojourn.std_error / *sojourn.value);
}

/// The mean sojourn of each class, or 0 for one that was seen too seldom.
std::vector<double> known_sojourns(const Batches& batches, const StationarySlots& slots) {
  std::vector<double> means;
  for (const StationarySlots::OfClass& of : slots.classes) {
    const double count = batches.total(of.sojourn.count);
    means.push_back(count < fewest_events ? 0 : batches.total(of.sojourn.sum) / count);
  }
  return means;
}

/// The rows of the system, of the class, and of every class that it can affect.
void distrust_all_that_see(std::size_t culprit, const char* fault, const Scenario& scenario,
                           std::vector<Estimate>& rows) {
  const std::string reason =
      "interval unreliable: class \"" + scenario.classes[culprit].name + "\" " + fault;
  for (Estimate& row : rows) {
    const std::size_t k = row.quantity.customer_class.value_or(culprit);
    if (k >= culprit || !is_self_contained(scenario, k + 1)) distrust(row, reason);
  }
}

}  // namespace

StationaryExperiment::StationaryExperiment(Scenario scenario, const Scheme& scheme,
                                           const StreamKey& streams, const Budget& budget)
    : Experiment(streams, Purpose::stationary, budget),
      scenario_(std::move(scenario)),
      scheme_(scheme),
      model_(scenario_),
      slots_(scenario_),
      tail_check_(scenario_),
      batches_(slots_.first_histogram) {
  for (const StationarySlots::OfClass& of : slots_.classes) {
    if (of.sojourn.histogram) quantiles_.emplace_back(of.sojourn.histogram->bins);
  }
}

Tally StationaryExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  Variates variates(model_, stream_of(block));
  return with_fastest_engine(model_, variates,
                             [&](auto engine) { return run_on(engine, variates, halted); });
}

template <class Engine>
Tally StationaryExperiment::run_on(Engine& engine, Variates& variates, const Halted& halted) const {
  Tally tally(slots_.slots.size());
  StationaryRecorder recorder(slots_, tally);
  const auto simulate_to = [&](const Goal& goal, double patience) {
    if (!run_to(goal, patience, engine, variates, recorder, halted)) return false;
    recorder.catch_up_with(engine);
    tally[periods_spent] = static_cast<double>(recorder.busy_periods());
    return true;
  };

  Tally warm_up;
  if (const auto* steady = std::get_if<SteadyState>(&scheme_)) {
    const double length = steady_block_length(*steady, budget());
    if (!simulate_to({.arrivals = static_cast<std::uint64_t>(steady->warm_up)}, never)) return {};
    warm_up = tally;
    if (!simulate_to({.arrivals = static_cast<std::uint64_t>(length)}, never)) return {};
  } else {
    Goal goal{.empty = true};
    (budget().unit == arrivals_spent ? goal.arrivals : goal.busy_periods) =
        static_cast<std::uint64_t>(budget().per_block());
    if (!simulate_to(goal, std::get<Regenerative>(scheme_).patience)) return {};
  }

  tally[arrivals_spent] = static_cast<double>(engine.entrance().arrivals());
  for (std::size_t k = 0; k < slots_.classes.size(); ++k) {
    const StationarySlots::OfClass& of = slots_.classes[k];
    std::ranges::copy(
        std::array{tally[of.flows.arrived], tally[of.served], tally[of.flows.refused],
                   tally[of.flows.lost], static_cast<double>(engine.entrance().present(k))},
        &tally[of.customer_counts]);
  }
  for (Slot slot = 0; slot < warm_up.size(); ++slot) tally[slot] -= warm_up[slot];
  recorder.for_each_open([&](const PeriodSlots::Kind& kind, double start) {
    if (engine.now() - start > warm_up[slots_.elapsed]) ++tally[slots_.periods.of(kind).overlong];
  });
  slots_.derive(tally);
  return tally;
}

void StationaryExperiment::fold(const Tally& tally) {
  batches_.add(tally);
  for (std::size_t k = 0; k < slots_.classes.size(); ++k) {
    if (const auto& histogram = slots_.classes[k].sojourn.histogram) {
      quantiles_[k].add_block(std::span(tally).subspan(histogram->first, histogram->bins.size()));
    }
  }
}

std::vector<Estimate> StationaryExperiment::rows() const {
  const auto* steady = std::get_if<SteadyState>(&scheme_);
  const double arrivals = batches_.total(slots_.flows.arrived);
  // A run in which nobody fits has no busy periods, yet each of its arrivals is a fresh trial.
  const double trials = steady != nullptr    ? arrivals / steady->memory
                        : busy_periods() > 0 ? busy_periods()
                                             : arrivals;
  std::vector<Estimate> rows = stationary_rows({.scenario = scenario_,
                                                .slots = slots_,
                                                .batches = batches_,
                                                .quantiles = quantiles_,
                                                .trials = trials,
                                                .regenerative = steady == nullptr});
  const double elapsed = batches_.total(slots_.elapsed);
  const LeapCheck leap_check(scenario_, elapsed, known_sojourns(batches_, slots_));
  for (Estimate& row : rows) {
    tail_check_.judge(row, elapsed);
    leap_check.judge(row);
  }
  if (const auto k = class_with_hidden_regime(scenario_, arrivals)) {
    distrust_all_that_see(
        *k, "can tip into a congested regime that this budget seldom or never reaches", scenario_,
        rows);
  }
  if (const auto k = class_outlasting_warm_up()) {
    distrust_all_that_see(*k,
                          "has customers who stay too long for the warm-up; use a larger budget",
                          scenario_, rows);
  }
  return rows;
}

// The trial run may have been too short to see such customers.
std::optional<std::size_t> StationaryExperiment::class_outlasting_warm_up() const {
  constexpr double fewest_long_sojourns = 2;
  if (!std::holds_alternative<SteadyState>(scheme_)) return std::nullopt;
  const double warm_up_time =
      warm_up_of(scheme_) * batches_.total(slots_.elapsed) / batches_.total(slots_.flows.arrived);
  for (std::size_t k = 0; k < slots_.classes.size(); ++k) {
    if (fewest_long_sojourns * length_biased_mean(batches_, slots_.classes[k].sojourn) >
            warm_up_time ||
        has_unfinished_sojourns(batches_, slots_.classes[k]))
      return k;
  }
  return std::nullopt;
}

std::vector<CustomerCounts> StationaryExperiment::counts() const {
  std::vector<CustomerCounts> counts;
  counts.reserve(slots_.classes.size());
  for (const StationarySlots::OfClass& of : slots_.classes) {
    const auto count = [&](std::size_t i) {
      return static_cast<std::uint64_t>(batches_.total(of.customer_counts + i));
    };
    counts.push_back({count(0), count(1), count(2), count(3), count(4)});
  }
  return counts;
}

}  // namespace switchq::sim
