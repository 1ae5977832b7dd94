#include "engine/variates.hpp"

#include <algorithm>
#include <cmath>

namespace switchq::sim {

double Variates::draw_between(Source source, double above, double at_most) {
  const Law& law = *model_.laws[source];
  // Ordinary draws are far cheaper than the inverse, and one of them usually fits. They are tried
  // for about as long as the inverse would take.
  const auto ordinary_tries = static_cast<int>(8 + 4 * law.survival_cost());
  const double start = law.is_memoryless() ? std::max(above, 0.0) : 0;
  for (int i = 0; i < ordinary_tries; ++i) {
    const double x = start + draw(source);
    if (x > above && x <= at_most) return x;
  }
  const double most = law.survival(above);
  if (most < least_survival) return above;
  const double least = at_most == never ? 0 : law.survival(at_most);
  const double p = least + draw(unit_uniform) * (most - least);
  return std::min(at_most,
                  law.inverse_survival(std::clamp(p, least_survival, std::nextafter(1.0, 0.0))));
}

}  // namespace switchq::sim
