// Gamma volumes of one rate add up by adding their shapes. A slower gamma, and any phase-type
// distribution, is a mixture of gammas of the fastest rate, so the same closed form covers them.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "common/room.hpp"
#include "distributions/properties.hpp"
#include "distributions/special/incomplete_gamma.hpp"
#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {
namespace {

/// Mixtures have about as many terms as phases of the fastest rate fit into the limit.
constexpr double phases_in_limit = 1500;

/// The shape is `least_shape` + j with probability `extra[j]`, and too large to fit with the rest.
struct GammaMixture {
  double least_shape = 0;
  std::vector<double> extra;
  double beyond = 0;
  /// The part of the mean volume that is due to that rest.
  double mean_beyond = 0;
};

double leaving_rate(const Phase& phase) {
  double rate = phase.exit_rate;
  for (const Step& move : phase.moves) rate += move.weight;
  return rate;
}

/// Empty if the volume is no mixture of gammas.
std::optional<double> fastest_rate(const Distribution& volume) {
  if (const auto gamma = as_gamma(volume)) return gamma->rate;
  if (!phase_count(volume)) return std::nullopt;
  double fastest = 0;
  for (const Phase& phase : phases_of(volume).phases)
    fastest = std::max(fastest, leaving_rate(phase));
  return fastest;
}

/// The number of extra phases is negative binomial.
GammaMixture slower_gamma(Gamma gamma, double rate, std::size_t terms) {
  const double stop = gamma.rate / rate;
  const double go_on = (rate - gamma.rate) / rate;
  GammaMixture mixture{gamma.shape};
  Wide term = Wide::exp(gamma.shape * std::log(stop));
  const auto next_term = [&](double j) {
    return static_cast<double>(std::exchange(term, term * (go_on * (gamma.shape + j) / (j + 1))));
  };
  for (std::size_t j = 0; j < terms; ++j)
    mixture.extra.push_back(next_term(static_cast<double>(j)));
  mixture.beyond = 1 - std::accumulate(mixture.extra.begin(), mixture.extra.end(), 0.0);
  if (mixture.beyond < 1e-3 && stop * static_cast<double>(terms) > 1) {
    mixture.beyond = 0;
    for (auto j = static_cast<double>(terms); static_cast<double>(term) > 1e-20 * mixture.beyond;
         ++j) {
      mixture.beyond += next_term(j);
    }
  }
  return mixture;
}

/// Uniformisation: every phase is visited at `rate`, and some visits change nothing.
GammaMixture uniformised(const Phases& walk, double rate, std::size_t terms) {
  GammaMixture mixture{1};
  std::vector<double> chances(walk.phases.size());
  for (const Step& start : walk.start) chances[start.phase] = start.weight;
  while (mixture.extra.size() < terms) {
    std::vector<double> next(chances.size());
    double& ends = mixture.extra.emplace_back();
    for (std::size_t i = 0; i < chances.size(); ++i) {
      const Phase& phase = walk.phases[i];
      ends += chances[i] * phase.exit_rate / rate;
      next[i] += chances[i] * (rate - leaving_rate(phase)) / rate;
      for (const Step& move : phase.moves) next[move.phase] += chances[i] * move.weight / rate;
    }
    chances = std::move(next);
  }
  mixture.beyond = std::accumulate(chances.begin(), chances.end(), 0.0);
  return mixture;
}

/// Empty if the mixture would be too long.
std::optional<GammaMixture> mixture_of(const Distribution& volume, double rate, double limit) {
  if (maximum(volume) == 0) return GammaMixture{0, {1}};
  const auto gamma = as_gamma(volume);
  if (gamma && gamma->rate == rate) return GammaMixture{gamma->shape, {1}};
  const double phases = rate * limit;
  if (phases > phases_in_limit) return std::nullopt;
  // So many more phases fit with a probability below 1e-40.
  const auto terms = static_cast<std::size_t>(phases + 14 * std::sqrt(phases)) + 60;
  return gamma ? slower_gamma(*gamma, rate, terms)
               : uniformised(phases_of(volume), rate, terms + phase_count(volume).value_or(0));
}

class GammaSpace final : public VolumeSpace {
 public:
  GammaSpace(const Scenario& scenario, std::vector<GammaMixture> mixtures, double rate,
             std::size_t horizon, Losses losses)
      : mixtures_(std::move(mixtures)),
        rate_(rate),
        limit_(rate * scenario.volume_limit.value_or(0)),
        losses_(losses),
        fits_(mixtures_.size()) {
    choose_unit(horizon);
    for (std::size_t k = 0; k < mixtures_.size(); ++k) {
      work.push_back({work_of(scenario.classes[k], mixtures_[k])});
      if (losses == Losses::and_volume) set_mean_beyond(mixtures_[k], scenario.classes[k].volume);
      has_mixtures = has_mixtures || mixtures_[k].extra.size() > 1;
    }
  }

  Fit fit(const Measure& held, std::size_t k, Budget& budget) override {
    budget.spend(25 * static_cast<double>(held.size()));
    Fit sum;
    for (const auto& [key, weight] : held.sharp) {
      const auto [known, is_new] = fits_[k].try_emplace(key);
      if (is_new) known->second = fit_at(key, mixtures_[k], budget);
      sum.weight += weight * known->second.weight;
      sum.held += weight * known->second.held;
      sum.admitted += weight * known->second.admitted;
      sum.refused += weight * known->second.refused;
      sum.refused_volume += weight * known->second.refused_volume;
    }
    return sum;
  }

 private:
  void choose_unit(std::size_t horizon) {
    std::vector<double> shapes = {1};
    double smallest_shape = 1;
    double terms = 0;
    for (const GammaMixture& mixture : mixtures_) {
      shapes.push_back(mixture.least_shape);
      if (mixture.least_shape > 0) smallest_shape = std::min(smallest_shape, mixture.least_shape);
      terms = std::max(terms, static_cast<double>(mixture.extra.size()));
    }
    // Each customer brings its least shape, and one more where work grows with volume.
    const double customers = static_cast<double>((horizon + 1) * mixtures_.size());
    const double largest = customers * (std::ranges::max(shapes) + 1) + terms;
    unit_ = common_unit(shapes).value_or(0);
    if (largest > unit_ * largest_key) unit_ = largest / largest_key;
    ceiling = key_of(largest);
    rounding =
        8 * std::numeric_limits<double>::epsilon() *
        (largest * std::log(largest) + std::sqrt(std::min(limit_, largest)) / smallest_shape);
  }

  /// The terms left out are all above the limit. They make up what the others lack of its mean.
  void set_mean_beyond(GammaMixture& mixture, const Distribution& volume) const {
    if (mixture.beyond == 0 || mixture.extra.empty()) return;
    double rest = mean_beyond(volume, limit_ / rate_);
    for (std::size_t j = 0; j < mixture.extra.size(); ++j) {
      const double shape = mixture.least_shape + static_cast<double>(j);
      rest -= mixture.extra[j] * shape / rate_ * gamma_tails(shape + 1, limit_).above;
    }
    mixture.mean_beyond = std::max(rest, 0.0);
  }

  [[nodiscard]] Key key_of(double shape) const { return std::llround(shape / unit_); }

  [[nodiscard]] Key key_of(const GammaMixture& mixture, std::size_t j) const {
    return key_of(mixture.least_shape) + static_cast<Key>(j) * key_of(1);
  }

  /// Weighting a gamma density by the volume raises its shape by one.
  [[nodiscard]] Series work_of(const CustomerClass& customers, const GammaMixture& mixture) const {
    std::vector<Term> terms;
    const double fixed = mixture.extra.empty() ? 0 : mean(customers.service);
    for (std::size_t j = 0; j < mixture.extra.size(); ++j) {
      const double volume = (mixture.least_shape + static_cast<double>(j)) / rate_;
      const Wide probability = mixture.extra[j];
      terms.push_back({key_of(mixture, j), probability * fixed});
      terms.push_back(
          {key_of(mixture, j + 1), probability * customers.service_per_volume * volume});
    }
    return collected(std::move(terms));
  }

  GammaTails tails(Key key, Budget& budget) {
    const auto [known, is_new] = tails_.try_emplace(key);
    budget.spend(is_new ? 2000 : 25);
    if (is_new) known->second = gamma_tails(static_cast<double>(key) * unit_, limit_);
    return known->second;
  }

  Fit fit_at(Key key, const GammaMixture& next, Budget& budget) {
    const GammaTails now = tails(key, budget);
    const double volume = static_cast<double>(key) * unit_ / rate_;
    Fit fit{now.below, tails(key + key_of(1), budget).below * volume, 0, now.below * next.beyond,
            now.below * next.mean_beyond};
    if (now.below.is_zero()) return {};
    const auto spills = [&](const GammaTails& after) {
      return now.above < 0.5 ? Wide(after.above - now.above)
                             : now.below * (1 - ratio(after.below, now.below));
    };
    for (std::size_t j = 0; j < next.extra.size(); ++j) {
      const GammaTails after = tails(key + key_of(next, j), budget);
      fit.admitted += after.below * next.extra[j];
      fit.refused += spills(after) * next.extra[j];
      if (losses_ == Losses::customers) continue;
      const double mean_volume = (next.least_shape + static_cast<double>(j)) / rate_;
      fit.refused_volume +=
          spills(tails(key + key_of(next, j + 1), budget)) * (next.extra[j] * mean_volume);
    }
    return fit;
  }

  std::vector<GammaMixture> mixtures_;
  double rate_;
  /// In units of 1 / rate.
  double limit_;
  Losses losses_;
  double unit_ = 1;
  std::unordered_map<Key, GammaTails> tails_;
  std::vector<std::unordered_map<Key, Fit>> fits_;
};

}  // namespace

std::unique_ptr<VolumeSpace> gamma_space(const Scenario& scenario, std::size_t horizon,
                                         Losses losses) {
  double rate = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) == 0) continue;
    const auto fastest = fastest_rate(scenario.classes[k].volume);
    if (!fastest) return nullptr;
    rate = std::max(rate, *fastest);
  }
  if (rate == 0 || !scenario.volume_limit) return nullptr;
  std::vector<GammaMixture> mixtures;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const auto mixture = class_room(scenario, k) == 0
                             ? GammaMixture{0, {}, 1}
                             : mixture_of(scenario.classes[k].volume, rate, *scenario.volume_limit);
    if (!mixture) return nullptr;
    mixtures.push_back(*mixture);
  }
  return std::make_unique<GammaSpace>(scenario, std::move(mixtures), rate, horizon, losses);
}

}  // namespace switchq::analytic::product_form
