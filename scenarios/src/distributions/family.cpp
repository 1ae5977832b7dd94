#include "distributions/family.hpp"

#include <cmath>
#include <numeric>

namespace switchq::scenarios {

double read_rate(const Record& record, const Reading& reading, double shape, const Words& keys) {
  const std::string_view key = record.one_key_of(keys);
  if (key == "rate") return record[key].number();
  return (key == "mean" ? shape : 1) / reading.positive_amount(record[key]);
}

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

void require_range(double min, double max, const Place& place) {
  require_non_negative(min, place / "min");
  require_non_negative(max, place / "max");
  if (max < min) (place / "max").refuse(fmt::format("must be at least min ({}), not {}", min, max));
}

}  // namespace switchq::scenarios
