#include "model/require.hpp"

#include <cmath>

#include <fmt/format.h>

#include "limits.hpp"

namespace switchq::scenarios {
namespace {

bool has_allowed_magnitude(double value) {
  return value >= limits::smallest_magnitude && value <= limits::largest_magnitude;
}

void require_finite(double value, const Place& place) {
  if (!std::isfinite(value)) place.refuse(fmt::format("must be a finite number, not {}", value));
}

}  // namespace

void require_between(double value, double low, double high, const Place& place) {
  require_finite(value, place);
  if (value < low || value > high) {
    place.refuse(fmt::format("must be between {} and {}, not {}", low, high, value));
  }
}

void require_positive(double value, const Place& place) {
  require_finite(value, place);
  if (value <= 0) place.refuse(fmt::format("must be positive, not {}", value));
  if (!has_allowed_magnitude(value)) {
    place.refuse(fmt::format("is {}, outside the limits of {} to {}; choose another unit", value,
                             limits::smallest_magnitude, limits::largest_magnitude));
  }
}

void require_non_negative(double value, const Place& place) {
  require_finite(value, place);
  if (value < 0) place.refuse(fmt::format("must not be negative, but is {}", value));
  if (value > 0) require_positive(value, place);
}

// Lists can be long, so these build an entry's place only once it is known to be at fault.
void require_each_positive(const std::vector<double>& values, const Place& place) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (has_allowed_magnitude(values[i])) continue;
    require_positive(values[i], values.size() == 1 ? place : place / i);
  }
}

void require_each_non_negative(const std::vector<double>& values, const Place& place) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0 || has_allowed_magnitude(values[i])) continue;
    require_non_negative(values[i], values.size() == 1 ? place : place / i);
  }
}

void require_entries(std::size_t count, std::size_t least, std::size_t most, const Place& place) {
  if (count >= least && count <= most) return;
  if (least == most) {
    place.refuse(
        fmt::format("must have {} {}, not {}", most, most == 1 ? "entry" : "entries", count));
  }
  if (count == 0) place.refuse("must not be empty");
  place.refuse(fmt::format("has {} entries; the limit is {}", count, most));
}

}  // namespace switchq::scenarios
