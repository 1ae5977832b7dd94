#include <algorithm>
#include <cmath>
#include <utility>

#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {
namespace {

constexpr double quotient_rounding = 2e-15;
constexpr double largest_multiple = 1e8;

bool is_whole(double number) {
  return std::abs(number - std::round(number)) <= quotient_rounding * number;
}

/// The least factor that makes `number` whole, from its continued fraction; or a very large one.
double denominator_of(double number) {
  double earlier = 0;
  double denominator = 1;
  for (long double rest = number;
       !is_whole(number * denominator) && number * denominator < largest_multiple;) {
    rest = 1 / (rest - std::floor(rest));
    earlier =
        std::exchange(denominator, static_cast<double>(std::floor(rest)) * denominator + earlier);
  }
  return denominator;
}

}  // namespace

std::optional<double> common_unit(const std::vector<double>& values) {
  const double largest = values.empty() ? 0 : std::ranges::max(values);
  if (largest == 0) return 1;
  double parts = 1;  // of the largest value
  for (const double value : values) {
    parts *= denominator_of(value / largest * parts);
    if (parts >= largest_multiple) return std::nullopt;
  }
  return largest / parts;
}

}  // namespace switchq::analytic::product_form
