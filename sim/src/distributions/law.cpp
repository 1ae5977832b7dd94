#include "distributions/law.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "distributions/families.hpp"

namespace switchq::sim {

SharedLaw law_of(const Distribution& distribution) {
  return std::visit([](const auto& family) { return families::make_law(family); }, distribution);
}

Sampler sampler_of(SharedLaw law) {
  return [law = std::move(law)](Stream& stream, std::span<double> out) { law->draw(stream, out); };
}

double raw_moment(const Distribution& distribution, int order) {
  return law_of(distribution)->moment(order);
}

double typical(const Distribution& distribution) {
  const double average = mean(distribution);
  return std::isfinite(average) ? average : law_of(distribution)->inverse_survival(0.1);
}

double tail_decay_rate(const Distribution& distribution) {
  return law_of(distribution)->tail_decay_rate();
}

// Doubles that are not negative have the order of their bits, so 63 halvings of that range find
// the very least one, be it an atom or not.
double families::invert_by_bisection(const Law& law, double p) {
  std::uint64_t low = 0;
  auto high = std::bit_cast<std::uint64_t>(largest_variate);
  while (low < high) {
    const std::uint64_t middle = std::midpoint(low, high);
    if (law.survival(std::bit_cast<double>(middle)) <= p) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return std::bit_cast<double>(low);
}

}  // namespace switchq::sim
