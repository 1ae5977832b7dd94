#include "experiment/roulette.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/engine.hpp"
#include "engine/run_until.hpp"
#include "estimate/estimators.hpp"
#include "experiment/period_rows.hpp"
#include "system_traits.hpp"
#include "trust/doubt.hpp"
#include "trust/rare_value_check.hpp"
#include "trust/tail_check.hpp"

namespace switchq::sim {
namespace {

/// Most busy periods that end at all are shorter, and so keep the weight 1. Empirical.
constexpr std::uint64_t first_toss = 64;
/// Bounds the memory of the queues.
constexpr double farthest_horizon = 0x1p19;
/// e^−14 is under a millionth, which is less than the error of any run.
constexpr double negligible_discount = 14;
/// A random walk is this many standard deviations from its start once in 1e15 times.
constexpr double escape_in_deviations = 8;

/// A period is followed for at least half the horizon, which should outlast the points of its
/// distribution function and discount the rest. But the budget must take some 30 busy periods that
/// far for their weight to be known, and each costs about 8 horizons, with those that are given up.
std::uint64_t choose_horizon(const Scenario& scenario, const Model& model, const Budget& budget) {
  double time = 0;
  for (const double s : points(scenario.measure.lst_points)) {
    time = std::max(time, negligible_discount / s);
  }
  for (const double t : points(scenario.measure.times)) time = std::max(time, 1.5 * t);
  const double wanted = model.rates_vary ? never : 2 * time / model.mean_arrival_gap;
  const double affordable = budget.unit == arrivals_spent ? budget.amount / 256 : budget.amount;
  const double horizon =
      std::clamp(std::min(wanted, affordable), 4.0 * first_toss, farthest_horizon);
  return std::bit_ceil(static_cast<std::uint64_t>(horizon));
}

bool is_cycle(Observed period) {
  return period == Observed::service_cycle || period == Observed::switch_cycle;
}

}  // namespace

bool roulette_gives(Metric metric, bool cycle_means) {
  const Recipe recipe = recipe_of(metric);
  if (recipe.statistic == Statistic::mean) return cycle_means && is_cycle(recipe.observed);
  return is_period(recipe.observed) && recipe.statistic != Statistic::variance;
}

RouletteExperiment::RouletteExperiment(Scenario scenario, Request request, std::size_t first_class,
                                       const StreamKey& streams, const Budget& budget)
    : Experiment(streams, Purpose::roulette, budget),
      scenario_(std::move(scenario)),
      request_(std::move(request)),
      first_class_(first_class),
      model_(scenario_),
      horizon_(choose_horizon(scenario_, model_, budget)),
      periods_(slots_, scenario_, request_),
      cut_off_(slots_, scenario_, request_),
      batches_(slots_.size()) {}

Tally RouletteExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  Variates variates(model_, stream_of(block));
  Tally tally(slots_.size());
  Tally recorded(slots_.size());
  Recorder recorder(periods_, model_.class_count, recorded);
  with_engine(model_, variates, [&](const auto empty) {
    auto engine = empty;
    double next_check = 0;
    while (tally[budget().unit] < budget().per_block()) {
      // Assignment reuses the queues' memory. When the first customer comes does not matter.
      engine = empty;
      follow_busy_period(engine, variates, recorder, tally);
      if (tally[arrivals_spent] < next_check) continue;
      if (halted()) return;
      next_check = tally[arrivals_spent] + 4096;
    }
  });
  recorder.flush();
  periods_.add_up_levels(recorded);

  for (Slot slot = 0; slot < tally.size(); ++slot) tally[slot] += recorded[slot];
  return tally;
}

template <class Engine>
void RouletteExperiment::follow_busy_period(Engine& engine, Variates& variates, Recorder& recorder,
                                            Tally& tally) const {
  recorder.restart();
  const std::uint64_t ended_before = recorder.busy_periods();
  const auto has_ended = [&] { return recorder.busy_periods() != ended_before; };
  std::uint64_t toss_at = first_toss;
  // Tosses come just before an arrival: all open periods then began strictly earlier.
  const auto done = [&] {
    return has_ended() || (engine.entrance().arrivals() >= toss_at && engine.arrival_is_next());
  };
  for (; run_until(engine, variates, recorder, done, [] { return false; }) && engine.busy();
       toss_at *= 2) {
    const double now = engine.next_event();
    if (toss_at == horizon_ || variates.draw(unit_uniform) < 0.5) {
      give_up(engine.entrance(), toss_at == horizon_ ? std::optional(now) : std::nullopt, recorder,
              tally);
      break;
    }
    recorder.weights().double_before(now);
    if (2 * toss_at == horizon_) recorder.weights().ignore_from(now);
  }
  tally[arrivals_spent] += static_cast<double>(engine.entrance().arrivals());
  tally[periods_spent] += 1;
}

/// An unbounded backlog this far above the noise of a random walk is not worked off again.
bool RouletteExperiment::has_escaped(const Entrance& entrance, std::size_t class_count) const {
  const double far = escape_in_deviations * std::sqrt(static_cast<double>(horizon_));
  for (std::size_t k = 0; k < class_count; ++k) {
    const auto waiting = static_cast<double>(entrance.present(k) - model_.servers);
    if (waiting > far && !is_bounded(scenario_, k)) return true;
  }
  return false;
}

void RouletteExperiment::give_up(const Entrance& entrance, std::optional<double> horizon_time,
                                 const Recorder& recorder, Tally& tally) const {
  const auto cut = [&](const DurationSlots& slots, const DurationSlots& bound, double start,
                       std::size_t classes_in_the_way) {
    const double weight = recorder.weights().of(start);
    if (weight == 0) return;
    // It counts as a period that added nothing.
    ++tally[slots.count];
    if (horizon_time && !has_escaped(entrance, classes_in_the_way)) {
      DurationSeries series;
      series.attach(bound, tally);
      series.add_weighted(*horizon_time - start, weight);
    }
  };
  cut(periods_.system, cut_off_.system, 0, model_.class_count);
  recorder.for_each_open([&](const PeriodSlots::Kind& kind, double start) {
    cut(periods_.of(kind), cut_off_.of(kind), start,
        kind.customer_class.value_or(0) + (is_cycle(kind.period) ? 0 : 1));
  });
}

std::vector<Estimate> RouletteExperiment::rows() const {
  const Load load(scenario_);
  const double elapsed = batches_.total(arrivals_spent) * model_.mean_arrival_gap;
  const RareValueCheck rare_values(scenario_, load, elapsed);
  std::vector<Estimate> rows;
  for (const PeriodRow& wanted : period_rows(request_, periods_)) {
    const std::optional<std::size_t> k = wanted.quantity.customer_class;
    const DurationSlots& periods = periods_.of(wanted.kind);
    if (!roulette_gives(wanted.quantity.metric, k == first_class_) ||
        (k < first_class_ && &periods != &periods_.system)) {
      continue;
    }
    Estimate& row = rows.emplace_back(estimate_period(scenario_, load, batches_, periods, wanted));
    if (!row.value || is_certain(row)) continue;
    const double bias =
        batches_.total(wanted.sum_in(cut_off_.of(wanted.kind))) / batches_.total(periods.count);
    row.shape.bias_bound += bias;
    if (bias > row.std_error / 2) distrust(row, Doubt::periods_cut_off);
    check_variance_is_finite(row, scenario_, load);
    check_tail_is_drawn(row, scenario_, load, elapsed);
    rare_values.judge(row);
  }
  return rows;
}

}  // namespace switchq::sim
