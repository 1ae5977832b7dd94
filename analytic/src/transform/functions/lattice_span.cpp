#include "transform/functions/lattice_span.hpp"

#include <numbers>
#include <utility>

namespace switchq::analytic::transform {
namespace {

/// A ripple counts as gone once it has faded by exp(-this), which is 1e-10.
constexpr double faded = 23;

/// Whether a sample is large and has no narrow cluster: no 0.2% of it lie 10 times closer together
/// than the 4% around them. The figures are empirical, on samples of smooth and of clustered laws.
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

/// Whether the part counts by its single values. A diffuse sample counts as a density.
bool is_atomic(const Part& part) {
  const auto* sample = std::get_if<Empirical>(&part.distribution);
  return sample != nullptr ? !is_diffuse(*sample->values) : !part.family->atoms().empty();
}

bool has_only_atoms(const Law* law) { return std::ranges::all_of(law->parts(), is_atomic); }

double peak_variance(const Law& law) {
  if (law.parts().size() == 1) {
    return law.parts().front().family->peak_variance() * law.factor() * law.factor();
  }
  const double mean = law.moment(1).value;
  return std::isinf(mean) ? infinity : std::max(law.moment(2).value - mean * mean, 0.0);
}

}  // namespace

void LatticeSpan::add_value(double value) {
  if (value == 0) return;
  // Euclid's algorithm, in which a remainder of the size of rounding counts as none.
  const double negligible = time_rounding * value;
  double other = std::isinf(lattice_) ? 0 : lattice_;
  while (other > negligible) value = std::exchange(other, std::abs(std::remainder(value, other)));
  lattice_ = std::min(lattice_, value);
}

void LatticeSpan::add_parts(const Law& law) {
  double longest = 0;
  for (const Part& part : law.parts()) longest = std::max(longest, part.family->moment(1).value);
  for (const Part& part : law.parts()) {
    const std::span<const Atom> atoms = part.family->atoms();
    if (is_atomic(part)) {
      // Once the lattice is this fine, no inversion resolves it.
      const double hopeless = 1e-6 * law.factor() * atoms.back().value;
      for (auto atom = atoms.begin(); atom != atoms.end() && lattice_ > hopeless; ++atom) {
        add_value(law.factor() * atom->value);
      }
      continue;
    }
    is_discrete_ = false;
    for (const Atom& atom : atoms) {
      largest_sample_atom_ = std::max(largest_sample_atom_, part.probability * atom.probability);
    }
    // With a standard deviation above a third of the mean, peaks run into each other.
    const double variance = part.family->peak_variance();
    if (law.parts().size() > 1 && 9 * variance < whole_power(part.family->moment(1).value, 2)) {
      peaks_.push_back({law.factor() * longest, law.factor() * law.factor() * variance});
    }
  }
}

void LatticeSpan::add(const Level& level) {
  rate_ = level.total_rate();
  const std::vector<const Law*> terms = level.serving.terms();
  // A constant that always comes with a continuous service only shifts it.
  const bool constants_count = std::ranges::all_of(terms, has_only_atoms);
  Pulse pulse{0, 0};
  for (const Activity* activity : {&level.serving, &level.switching}) {
    for (const Law* term : activity->terms()) {
      pulse.mean += term->moment(1).value;
      if (!has_only_atoms(term)) pulse.variance += peak_variance(*term);
      if (constants_count || !term->is_constant()) add_parts(*term);
    }
    if (pulse.mean > 0 && pulse.variance < infinity) pulses_.push_back(pulse);
  }
}

double LatticeSpan::at(double time) const {
  double finest = lattice_;
  for (const auto [mean, variance] : pulses_) {
    // The ripple of a sum of normal times has the amplitude exp(-fading).
    const double fading = 2 * std::pow(std::numbers::pi / mean, 2) * variance * (time / mean);
    if (fading < faded) finest = std::min(finest, mean);
  }
  for (const auto [mean, variance] : peaks_) {
    // Peaks can lie at any distance from each other, so each must be resolved in full. At two
    // standard deviations, the ripples that the inversion can miss are below exp(-2π²), or 3e-9.
    finest = std::min(finest, 2 * std::sqrt(variance * std::max(1.0, time / mean)));
  }
  return finest;
}

}  // namespace switchq::analytic::transform
