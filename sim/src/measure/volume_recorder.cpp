#include "measure/volume_recorder.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace switchq::sim {
namespace {

/// A volume counts for at most twice this, so 2^26 customers still fit into 63 bits. Volumes are
/// rounded down, which keeps ten volumes of 0.1 within the point 1.
constexpr std::int64_t units_in_a_point = std::int64_t{1} << 36;

}  // namespace

VolumeSlots::VolumeSlots(Slots& slots, const Scenario& scenario, const Request& request)
    : points(request.has(Observed::held_volume, Statistic::cdf) ? scenarios::volume_points(scenario)
                                                                : std::vector<double>{}),
      numbers_up_to(request.has(Metric::number_volume_cdf) ? scenario.measure.numbers_up_to : -1),
      first(slots.take(points.size() * static_cast<std::size_t>(numbers_up_to + 2))) {}

VolumeRecorder::VolumeRecorder(const VolumeSlots& slots, Tally& tally)
    : slots_(slots), tally_(tally) {
  for (const double x : slots.points) {
    points_.push_back({x > 0 ? units_in_a_point / x : std::numeric_limits<double>::max()});
  }
}

void VolumeRecorder::changed(std::int64_t step, double volume, double now) {
  flush(now);
  present_ += step;
  for (Point& point : points_) {
    const double units = std::min(volume * point.units_per_volume, 2.0 * units_in_a_point);
    point.held += step * static_cast<std::int64_t>(units);
  }
}

void VolumeRecorder::flush(double now) {
  const double duration = now - std::exchange(since_, now);
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const double within = points_[i].held <= units_in_a_point ? duration : 0;
    tally_[slots_.time_within(i)] += within;
    if (present_ <= slots_.numbers_up_to) tally_[slots_.time_within(i, present_)] += within;
  }
}

}  // namespace switchq::sim
