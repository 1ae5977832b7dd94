#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <fmt/format.h>

#include "limits.hpp"
#include "model/phases.hpp"
#include "model/resolve.hpp"

#include <stdexcept>

namespace switchq::scenarios {
namespace {

void normalise(std::vector<double>& probabilities, const Place& place) {
  for (std::size_t i = 0; i < probabilities.size(); ++i) {
    const double p = probabilities[i];
    if (!(p >= 0 && p <= 1)) require_between(p, 0, 1, place / i);
  }
  const auto sum =
      static_cast<double>(std::accumulate(probabilities.begin(), probabilities.end(), 0.0L));
  if (std::abs(sum - 1) > limits::probability_rounding) {
    place.refuse(fmt::format("must add up to 1, not {:.10g}", sum));
  }
  // Scaled numbers pass this test, so a second pass changes nothing.
  if (std::abs(sum - 1) <= 8 * std::numeric_limits<double>::epsilon()) return;
  for (double& p : probabilities) p /= sum;
}

void resolve_mixture(std::vector<double>& outcomes, std::vector<double>& probabilities,
                     const Place& place) {
  require_entries(probabilities.size(), outcomes.size(), outcomes.size(), place);
  normalise(probabilities, place);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (probabilities[i] > 0) outcomes[kept++] = outcomes[i];
  }
  outcomes.resize(kept);
  std::erase(probabilities, 0.0);
}

Distribution resolved(const Normal& /*d*/, const Place& /*place*/) {
  throw std::logic_error("normal is not supported here");
}
Distribution resolved(const Triangular& /*d*/, const Place& /*place*/) {
  throw std::logic_error("triangular is not supported here");
}
Distribution resolved(const Mixture& /*d*/, const Place& /*place*/) {
  throw std::logic_error("mixture is not supported here");
}
Distribution resolved(Deterministic d, const Place& place) {
  require_non_negative(d.value, place);
  return Deterministic{std::abs(d.value)};  // no negative zero
}

Distribution resolved(Exponential d, const Place& place) {
  require_positive(d.rate, place / "rate");
  return d;
}

Distribution resolved(Erlang d, const Place& place) {
  require_between(d.k, 1, limits::erlang_phases, place / "k");
  require_positive(d.rate, place / "rate");
  return d;
}

Distribution resolved(Gamma d, const Place& place) {
  require_between(d.shape, 1e-4, 1e6, place / "shape");
  require_positive(d.rate, place / "rate");
  return d;
}

Distribution resolved(Uniform d, const Place& place) {
  require_non_negative(d.min, place / "min");
  require_non_negative(d.max, place / "max");
  if (d.max < d.min) {
    (place / "max").refuse(fmt::format("must be at least min ({}), not {}", d.min, d.max));
  }
  if (d.max == d.min) return resolved(Deterministic{d.min}, place);
  return d;
}

Distribution resolved(Hyperexponential d, const Place& place) {
  require_entries(d.rates.size(), 1, limits::list_entries, place / "rates");
  require_each_positive(d.rates, place / "rates");
  resolve_mixture(d.rates, d.probabilities, place / "probabilities");
  return d;
}

Distribution resolved(Discrete d, const Place& place) {
  require_entries(d.values.size(), 1, limits::list_entries, place / "values");
  require_each_non_negative(d.values, place / "values");
  resolve_mixture(d.values, d.probabilities, place / "probabilities");
  return d;
}

// The bounds on shapes, here and below, keep the squares of variates finite.
Distribution resolved(Lognormal d, const Place& place) {
  require_between(d.sigma, 0, 10, place / "sigma");
  require_between(d.mu, -69, 69, place / "mu");
  if (d.sigma == 0) return Deterministic{std::exp(d.mu)};
  return d;
}

Distribution resolved(Weibull d, const Place& place) {
  require_between(d.shape, 0.05, 1e6, place / "shape");
  require_positive(d.scale, place / "scale");
  return d;
}

Distribution resolved(Pareto d, const Place& place) {
  require_between(d.shape, 0.2, 1e6, place / "shape");
  require_positive(d.min, place / "min");
  return d;
}

void check_generator_row(std::vector<double> row, std::size_t phase, const Place& place) {
  if (!(row[phase] < 0)) {
    (place / phase)
        .refuse(fmt::format("is on the diagonal and must be negative, not {}", row[phase]));
  }
  row[phase] = -row[phase];
  require_each_non_negative(row, place);
}

Distribution resolved(PhaseType d, const Place& place) {
  const std::size_t phases = d.initial.size();
  require_entries(phases, 1, limits::phase_type_phases, place / "initial");
  normalise(d.initial, place / "initial");

  const Place generator = place / "generator";
  require_entries(d.generator.size(), phases, phases, generator);
  for (std::size_t i = 0; i < phases; ++i) {
    require_entries(d.generator[i].size(), phases, phases, generator / i);
    check_generator_row(d.generator[i], i, generator / i);
  }
  const std::vector<double> exits = exit_rates(d);
  for (std::size_t i = 0; i < phases; ++i) {
    if (exits[i] >= 0) continue;
    (generator / i).refuse(fmt::format("must add up to 0 or less, not {:g}", -exits[i]));
  }
  if (!(mean_time_to_absorption(d) <= limits::largest_magnitude)) {
    generator.refuse(
        "has phases that never end; each must lead to a row that adds up to less than 0");
  }
  return d;
}

Distribution resolved(Empirical d, const Place& place) {
  if (!d.values || d.values->empty()) place.refuse("has no measured values");
  require_each_non_negative(*d.values, place / "values");
  if (!std::is_sorted(d.values->begin(), d.values->end())) {
    std::vector<double> sorted = *d.values;
    std::sort(sorted.begin(), sorted.end());
    d.values = std::make_shared<const std::vector<double>>(std::move(sorted));
  }
  return d;
}

}  // namespace

void resolve_distribution(Distribution& distribution, const Place& place) {
  distribution = std::visit([&](auto& d) { return resolved(std::move(d), place); }, distribution);
}

}  // namespace switchq::scenarios
