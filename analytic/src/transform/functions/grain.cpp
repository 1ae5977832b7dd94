#include "transform/functions/grain.hpp"

#include <numbers>
#include <utility>

namespace switchq::analytic::transform {
namespace {

/// Whether a sample is large and has no narrow cluster: no 0.2% of it lie much closer together than
/// the 4% around them.
bool is_diffuse(const std::vector<double>& values) {
  const std::size_t narrow = values.size() / 500;
  if (narrow < 10) return false;
  const std::size_t margin = 5 * narrow;
  for (std::size_t i = 0; i + narrow < values.size(); i += narrow / 2) {
    const std::size_t first =
        std::clamp(i, margin + 10 * narrow, values.size() - margin - 10 * narrow) - 10 * narrow;
    const double around = values[first + 20 * narrow] - values[first];
    if (200 * (values[i + narrow] - values[i]) <= around) return false;
  }
  return true;
}

double largest_atom(const std::vector<double>& values) {
  std::size_t longest = 1;
  for (std::size_t i = 0; i + longest < values.size(); ++i) {
    while (i + longest < values.size() && values[i + longest] == values[i]) ++longest;
  }
  return double(longest) / double(values.size());
}

bool has_atoms(const Law* law) {
  if (const auto* d = std::get_if<Empirical>(&law->distribution())) return !is_diffuse(*d->values);
  return law->is_constant() || std::holds_alternative<Discrete>(law->distribution());
}

/// Of the narrowest peak that the law can hide.
double peak_variance(const Law& law) {
  const double mean = law.moment(1).value;
  if (const auto* d = std::get_if<PhaseType>(&law.distribution())) {
    return mean * mean / double(d->initial.size());
  }
  return std::isinf(mean) ? infinity : std::max(law.moment(2).value - mean * mean, 0.0);
}

}  // namespace

void Grain::add_value(double value) {
  if (value == 0) return;
  // Euclid's algorithm, in which a remainder of the size of rounding counts as none.
  const double negligible = time_rounding * value;
  double other = std::isinf(lattice_) ? 0 : lattice_;
  while (other > negligible) value = std::exchange(other, std::abs(std::remainder(value, other)));
  lattice_ = std::min(lattice_, value);
}

void Grain::add_values(const Distribution& distribution, double factor) {
  const auto add_all = [&](const std::vector<double>& values) {
    // Once the lattice is this fine, no inversion resolves it.
    const double hopeless = 1e-6 * factor * maximum(distribution);
    for (auto value = values.begin(); value != values.end() && lattice_ > hopeless; ++value) {
      if (value == values.begin() || *value != value[-1]) add_value(factor * *value);
    }
  };
  if (const auto* d = std::get_if<Deterministic>(&distribution)) add_value(factor * d->value);
  if (const auto* d = std::get_if<Discrete>(&distribution)) add_all(d->values);
  if (const auto* d = std::get_if<Empirical>(&distribution)) add_all(*d->values);
}

void Grain::add(const Level& level) {
  rate_ = level.total_rate();
  const std::vector<const Law*> terms = level.serving.terms();
  // A constant that always comes with a continuous service only shifts it.
  const bool constants_count = std::ranges::all_of(terms, has_atoms);
  Pulse pulse{0, 0};
  for (const Activity* activity : {&level.serving, &level.switching}) {
    for (const Law* term : activity->terms()) {
      pulse.mean += term->moment(1).value;
      if (!has_atoms(term)) {
        is_discrete_ = false;
        pulse.variance += peak_variance(*term);
        if (const auto* d = std::get_if<Empirical>(&term->distribution())) {
          largest_sample_atom_ = std::max(largest_sample_atom_, largest_atom(*d->values));
        }
      } else if (constants_count || !term->is_constant()) {
        add_values(term->distribution(), term->factor());
      }
    }
    if (pulse.mean > 0 && pulse.variance < infinity) pulses_.push_back(pulse);
  }
}

double Grain::at(double time) const {
  double finest = lattice_;
  for (const auto [mean, variance] : pulses_) {
    // The ripple of a sum of normal times has the amplitude exp(-fading).
    const double fading = 2 * std::pow(std::numbers::pi / mean, 2) * variance * (time / mean);
    if (fading < 23) finest = std::min(finest, mean);
  }
  return finest;
}

}  // namespace switchq::analytic::transform
