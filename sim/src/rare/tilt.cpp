#include "rare/tilt.hpp"

#include <cmath>

#include "distributions/choice.hpp"
#include "sum_of.hpp"

namespace switchq::sim {
namespace {

/// Any θ gives an unbiased estimate, so a few digits will do.
constexpr int root_halvings = 16;
/// The root is looked for within this many doublings or halvings of the arrival rate.
constexpr int root_octaves = 40;

/// Switches and repeats add work that Lundberg's equation does not know of, so a weaker tilt is
/// enough. The share is empirical, on rare-priority.
constexpr Features adding_work = {Feature::switchovers, Feature::repeated_service};
constexpr double share_of_root_with_added_work = 0.9;

/// The rate of the class's arrivals, each weighted by exp(θ × its service time).
double tilted_rate(const Model& model, std::size_t k, double theta) {
  const ClassModel& of = model.classes[k];
  const double per_volume = theta * of.service_per_volume;
  return of.poisson_rate(0) *
         std::exp(model.laws[service_of(k)]->cumulant(theta) +
                  (per_volume > 0 ? model.laws[volume_of(k)]->cumulant(per_volume) : 0));
}

/// The positive θ at which the tilt adds θ to the arrival rate: Lundberg's equation.
std::optional<double> lundberg_root(const Model& model) {
  const auto is_below_root = [&](double theta) {
    double added_rate = 0;
    for (std::size_t k = 0; k < model.class_count; ++k) {
      added_rate += tilted_rate(model, k, theta) - model.classes[k].poisson_rate(0);
    }
    return added_rate < theta;
  };
  double low = 1 / model.mean_arrival_gap;
  for (int octave = 0; is_below_root(2 * low); low *= 2) {
    if (++octave == root_octaves) return std::nullopt;
  }
  for (int octave = 0; !is_below_root(low); low /= 2) {
    if (++octave == root_octaves / 2) return std::nullopt;
  }
  double step = low / 2;
  for (int i = 0; i < root_halvings; ++i, step /= 2) {
    if (is_below_root(low + step)) low += step;
  }
  return low;
}

}  // namespace

std::optional<Tilt> Tilt::of(const Scenario& scenario, const Model& untilted) {
  const Features features = scenarios::features_of(scenario);
  if (!features.is_within(tilt_features) || untilted.speeds_vary) return std::nullopt;
  const std::optional<double> root = lundberg_root(untilted);
  if (!root) return std::nullopt;
  const bool adds_work = !features.is_within(tilt_features.without(adding_work));
  Tilt tilt{.true_model = &untilted,
            .model = untilted,
            .theta = *root * (adds_work ? share_of_root_with_added_work : 1),
            .cumulants = std::vector<double>(untilted.laws.size()),
            .true_volumes = untilted.laws.size()};
  Model& model = tilt.model;
  const auto tilt_source = [&](Source source, double theta) {
    if (theta == 0) return true;
    tilt.cumulants[source] = model.laws[source]->cumulant(theta);
    if (tilt.cumulants[source] == never) return false;
    model.laws[source] = model.laws[source]->tilted(theta);
    model.samplers[source] = sampler_of(model.laws[source]);
    return true;
  };

  std::vector<double> rates;
  for (std::size_t k = 0; k < model.class_count; ++k) {
    if (!tilt_source(service_of(k), tilt.theta) ||
        !tilt_source(usual_switchover_of(k), tilt.theta) ||
        !tilt_source(volume_of(k), tilt.theta * model.classes[k].service_per_volume)) {
      return std::nullopt;
    }
    rates.push_back(tilted_rate(untilted, k, tilt.theta));
    model.classes[k].poisson_rates = {rates.back()};
    model.laws.push_back(untilted.laws[volume_of(k)]);
    model.samplers.push_back(untilted.samplers[volume_of(k)]);
  }
  model.samplers[arriving_class] = index_sampler(rates);
  model.mean_arrival_gap = 1 / sum_of(rates);
  tilt.added_rate = sum_of(rates) - 1 / untilted.mean_arrival_gap;
  tilt.log_rate_factor = std::log(sum_of(rates) * untilted.mean_arrival_gap);
  return tilt;
}

}  // namespace switchq::sim
