#include "replay/replay_experiment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/engine.hpp"
#include "estimate/estimators.hpp"
#include "measure/stationary_recorder.hpp"
#include "replay/drawn_times.hpp"
#include "trust/doubt.hpp"

namespace switchq::sim {
namespace {

/// Also keeps every sojourn and wait of which an exact quantile is wanted.
class ReplayRecorder : public StationaryRecorder {
 public:
  ReplayRecorder(const StationarySlots& slots, Tally& tally, const std::vector<Quantity>& quantiles)
      : StationaryRecorder(slots, tally),
        sojourns_(slots.classes.size()),
        waits_(slots.classes.size()) {
    for (const Quantity& quantile : quantiles) series_of(quantile).is_kept = true;
  }

  void service_started(std::size_t k, const Customer& customer, double now, double work,
                       Attempt attempt, std::int64_t present) {
    StationaryRecorder::service_started(k, customer, now, work, attempt, present);
    if (attempt == Attempt::first) waits_[k].add(now - customer.arrived);
  }

  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::served(k, customer, now, present);
    sojourns_[k].add(now - customer.arrived);
  }

  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::lost(k, customer, now, present);
    sojourns_[k].add(now - customer.arrived);
  }

  void pushed_out(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::pushed_out(k, customer, now, present);
    leave_unserved(k, now - customer.arrived);
  }

  void abandoned(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::abandoned(k, customer, now, present);
    leave_unserved(k, now - customer.arrived);
  }

  /// The least value that at least the quantile's share of all do not exceed; 0 if there are none.
  double value_of(const Quantity& quantile) {
    std::vector<double>& values = series_of(quantile).values;
    if (values.empty()) return 0;
    const auto count = static_cast<double>(values.size());
    // 0.07 × 100 is a little more than 7 in doubles.
    const double rank = std::ceil(std::get<double>(quantile.at) * count * (1 - 0x1p-50));
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(std::clamp(rank, 1.0, count)) - 1;
    std::nth_element(values.begin(), at, values.end());
    return *at;
  }

 private:
  struct Kept {
    bool is_kept = false;
    std::vector<double> values;

    void add(double value) {
      if (is_kept) values.push_back(value);
    }
  };

  Kept& series_of(const Quantity& quantile) {
    return (quantile.metric == Metric::wait_quantile
                ? waits_
                : sojourns_)[quantile.customer_class.value_or(0)];
  }

  void leave_unserved(std::size_t k, double time) {
    waits_[k].add(time);
    sojourns_[k].add(time);
  }

  std::vector<Kept> sojourns_;
  std::vector<Kept> waits_;
};

/// False if halted.
template <class Engine>
bool run_through_log(Engine& engine, Variates& variates, ReplayRecorder& recorder,
                     const Halted& halted) {
  constexpr std::uint64_t events_between_checks = 4096;
  const Timetable& timetable = engine.entrance().timetable();
  for (std::uint64_t events = 1;
       !timetable.has_ended() || timetable.somebody_at_door() || engine.busy(); ++events) {
    engine.step(variates, recorder);
    if (events % events_between_checks == 0 && halted()) return false;
  }
  recorder.catch_up_with(engine);
  return true;
}

}  // namespace

ReplayExperiment::ReplayExperiment(Scenario scenario, Request request, const StreamKey& streams,
                                   const Budget& budget)
    : Experiment(streams, Purpose::replay, budget),
      scenario_(std::move(scenario)),
      request_(std::move(request)),
      model_(scenario_),
      load_(scenario_),
      slots_(scenario_, request_),
      is_exact_(draws_nothing(scenario_)),
      exact_quantiles_(quantiles_wanted()),
      batches_(slots_.first_histogram),
      histograms_(slots_) {}

std::vector<Quantity> ReplayExperiment::quantiles_wanted() const {
  std::vector<Quantity> wanted;
  for (const Metric metric : {Metric::sojourn_quantile, Metric::wait_quantile}) {
    for (std::size_t k = 0; is_exact_ && request_.has(metric) && k < model_.class_count; ++k) {
      for (const double level : points(scenario_.measure.quantiles)) {
        wanted.push_back({metric, k, level});
      }
    }
  }
  return wanted;
}

Tally ReplayExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  Variates variates(model_, stream_of(block));
  Tally tally(slots_.slots.size());
  std::vector<double> quantiles;
  {
    ReplayRecorder recorder(slots_, tally, exact_quantiles_);
    const bool finished = with_engine(model_, variates, [&](auto engine) {
      return run_through_log(engine, variates, recorder, halted);
    });
    if (!finished) return {};
    for (const Quantity& quantile : exact_quantiles_)
      quantiles.push_back(recorder.value_of(quantile));
  }
  slots_.derive(tally);
  tally[arrivals_spent] = tally[slots_.flows.arrived];
  tally[periods_spent] = 1;
  tally.insert(tally.end(), quantiles.begin(), quantiles.end());
  return tally;
}

void ReplayExperiment::fold(const Tally& tally) {
  batches_.add(tally);
  histograms_.add(tally);
  for (std::size_t i = 0; i < exact_quantiles_.size(); ++i) {
    quantile_values_[exact_quantiles_[i]] = tally[slots_.slots.size() + i];
  }
}

std::vector<Estimate> ReplayExperiment::rows() const {
  // What is drawn for one customer is independent of what is drawn for the next, but a rare event
  // may need the one worst stretch of the log, which comes once in each replication.
  const auto replications = static_cast<double>(batches_.blocks());
  Independence independence{.trials = batches_.total(slots_.flows.arrived)};
  const double elapsed = batches_.total(slots_.elapsed);
  const double long_period = length_biased_mean(batches_, slots_.periods.system);
  const double stretch = elapsed > 0 ? std::min(long_period / elapsed, 1 / replications) : 0;
  independence.long_stretches.assign(model_.class_count + 1, {stretch, stretch});

  std::vector<Estimate> rows =
      stationary_rows({scenario_, request_, load_, slots_, batches_, histograms_, independence});
  if (is_exact_) {
    for (Estimate& row : rows) make_exact(row);
  } else {
    check_tails(rows);
  }
  return rows;
}

void ReplayExperiment::make_exact(Estimate& row) const {
  const Quantity& quantity = row.quantity;
  const Recipe recipe = recipe_of(quantity.metric);
  const std::optional<std::size_t> k = quantity.customer_class;
  if (recipe.statistic == Statistic::quantile) {
    if (batches_.total(slots_.classes[k.value_or(0)].sojourn.count) > 0) {
      row = certain(quantity, quantile_values_.at(quantity), "");
    }
  } else if (recipe.statistic == Statistic::variance) {
    const DurationSlots& of = recipe.observed == Observed::sojourn
                                  ? slots_.classes[k.value_or(0)].sojourn
                                  : slots_.periods.of({recipe.observed, k});
    // The log is the whole population, so its variance divides by n, not by n − 1.
    const double count = batches_.total(of.count);
    if (count == 1) row = certain(quantity, 0, "");
    if (count > 1 && row.value) *row.value *= (count - 1) / count;
  }
}

// A log is finite, so a sojourn is at most a fixed number of services and switches.
void ReplayExperiment::check_tails(std::vector<Estimate>& rows) const {
  const bool means_vary_finitely = drawn_values_have_moment(scenario_, 2);
  const bool variances_vary_finitely = drawn_values_have_moment(scenario_, 4);
  bool lacks_a_tail = false;
  for (std::size_t k = 0; k < model_.class_count; ++k) {
    lacks_a_tail |= has_undrawn_tail(scenario_, k, batches_.total(slots_.classes[k].flows.arrived));
  }
  for (Estimate& row : rows) {
    switch (recipe_of(row.quantity.metric).statistic) {
      case Statistic::variance:
        if (!variances_vary_finitely) distrust(row, Doubt::infinite_variance);
        [[fallthrough]];
      case Statistic::mean:
        if (!means_vary_finitely) distrust(row, Doubt::infinite_variance);
        [[fallthrough]];
      case Statistic::share:
        if (lacks_a_tail) distrust(row, Doubt::rare_long_times);
        break;
      case Statistic::transform:
      case Statistic::cdf:
      case Statistic::quantile:
        break;
    }
  }
}

}  // namespace switchq::sim
