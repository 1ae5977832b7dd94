#include "fit/comparison.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <switchq/solve.hpp>

#include "output/words.hpp"

namespace switchq::fitting {
namespace {

constexpr double judged_level = 0.99;

/// A log with fewer losses says too little about their probability.
constexpr double fewest_losses = 30;

/// The ratio of a model that gives no value, or 0.
constexpr double worst_ratio = 1e6;

constexpr double poor_ratio = 2;

bool is_compared(const Estimate& row) {
  const auto* level = std::get_if<double>(&row.quantity.at);
  return row.value && *row.value > 0 && (level == nullptr || *level == judged_level);
}

/// The mean leads, since a log's quantile rests on its few worst bursts.
double weight_of(const Estimate& row, const Scenario& replayed) {
  const auto& [metric, k, at] = row.quantity;
  if (!is_compared(row)) return 0;
  if (metric == Metric::sojourn_quantile) return 0.25;
  if (metric == Metric::mean_sojourn) return 1;
  const auto* replay = k ? std::get_if<Replay>(&replayed.classes[*k].arrivals) : nullptr;
  const double arrivals = replay ? static_cast<double>(replay->log->times.size()) : 0;
  return *row.value * arrivals >= fewest_losses ? 1 : 0;
}

/// Model ÷ replay, for a row of the replay that is compared.
double ratio_to(const Estimate& replayed, const std::vector<Estimate>& model) {
  const Estimate* row = row_of(model, replayed.quantity);
  if (row == nullptr) return worst_ratio;
  return std::clamp(row->value.value_or(0) / replayed.value.value_or(1), 1 / worst_ratio,
                    worst_ratio);
}

std::string value_in_words(const Estimate* row) {
  if (row == nullptr) return "none";
  std::string value = validation::number(row->value.value_or(0), 4);
  if (validation::is_exact(*row)) return value;
  return value + " " + validation::interval_in_words(row->interval) +
         (row->reliable ? "" : " unreliable");
}

}  // namespace

std::vector<Estimate> judged_rows(Scenario scenario, std::uint64_t arrivals,
                                  SimulateOptions options) {
  scenario.study = {};
  scenario.expected.clear();
  scenario.run = {.seed = scenario.run.seed,
                  .arrivals = arrivals,
                  .confidence = scenario.run.confidence,
                  .estimator = Estimator::direct};
  scenario.measure.quantiles = {0.25, 0.5, 0.75, 0.9, 0.95, 0.98, judged_level, 0.995, 0.999};
  options.metrics = {Metric::mean_sojourn, Metric::loss_probability, Metric::sojourn_quantile};
  options.stability = stability(scenario);
  return simulate(scenario, options).rows;
}

const Estimate* row_of(const std::vector<Estimate>& rows, const Quantity& quantity) {
  const auto row = std::ranges::find(rows, quantity, &Estimate::quantity);
  return row != rows.end() && row->value ? &*row : nullptr;
}

double distance(const std::vector<Estimate>& model, const FitRun& replay) {
  double squares = 0;
  double weights = 0;
  for (const Estimate& row : replay.rows) {
    const double weight = weight_of(row, replay.scenario);
    if (weight == 0) continue;
    squares += weight * std::pow(std::log(ratio_to(row, model)), 2);
    weights += weight;
  }
  return weights > 0 ? std::sqrt(squares / weights) : 0;
}

void conclude(Fit& fit, const std::string& model_name) {
  const auto error_of = [&](const Estimate& row) {
    return std::abs(std::log(ratio_to(row, fit.fitted.rows)));
  };
  const Estimate* worst = nullptr;
  for (const Estimate& row : fit.replay.rows) {
    if (weight_of(row, fit.replay.scenario) < 1) continue;
    if (worst == nullptr || error_of(row) > error_of(*worst)) worst = &row;
  }
  fit.is_poor = worst == nullptr || error_of(*worst) > std::log(poor_ratio);
  fit.summary = fmt::format("{}: the model has {}. ",
                            fit.is_poor ? "POOR FIT" : "Fitted within a factor of 2", model_name);
  if (worst == nullptr) {
    fit.summary += "The replay gave nothing to judge it by.";
  } else if (row_of(fit.fitted.rows, worst->quantity) == nullptr) {
    fit.summary += fmt::format("It gives no {}: its queue may grow without bound.",
                               validation::quantity_in_words(fit.replay.scenario, worst->quantity));
  } else {
    fit.summary += fmt::format("Its {} is {} times that of the replay.",
                               validation::quantity_in_words(fit.replay.scenario, worst->quantity),
                               validation::number(ratio_to(*worst, fit.fitted.rows), 3));
  }
  if (fit.is_poor) fit.summary += " Do not size from this model; replay the log instead.";
}

validation::Table comparison_table(const Fit& fit) {
  validation::Table table{{{"metric"}, {"class"}, {"at"}, {"replay"}, {"fitted"}, {"Poisson"}}};
  for (const Estimate& row : fit.replay.rows) {
    const auto& [metric, k, at] = row.quantity;
    if (!k || !is_compared(row)) continue;
    table.rows.push_back({std::string(to_string(metric)), fit.replay.scenario.classes[*k].name,
                          validation::at_in_words(at), value_in_words(&row),
                          value_in_words(row_of(fit.fitted.rows, row.quantity)),
                          value_in_words(row_of(fit.poisson.rows, row.quantity))});
  }
  return table;
}

}  // namespace switchq::fitting
