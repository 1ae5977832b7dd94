#include "brandwajn/levels.hpp"

#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic::brandwajn {
namespace {

/// Eliminates the states of a level from the top. `pivots[i]` becomes the rate at which state i is
/// left for good, downwards or at `leak`; it is a sum, where plain elimination would subtract.
void eliminate(const System& system, double leak, std::vector<double>& pivots) {
  double leak_above = 0;  // the chance of never coming back from the next state up
  for (std::size_t high = system.high_room(); high > 0; --high) {
    const double lost = leak + system.high_arrivals(high) * leak_above;
    pivots[high] = system.high_service(high) + lost;
    leak_above = lost / pivots[high];
  }
}

}  // namespace

System::System(const Scenario& scenario, std::size_t high_room)
    : high_(scenario.classes[0]),
      low_(scenario.classes[1]),
      high_room_(high_room),
      low_room_(own_room(low_)),
      high_rate_(1 / mean(high_.service)),
      low_rate_(1 / mean(low_.service)) {}

double System::high_arrivals(std::size_t high) const {
  return high < high_room_ ? arrival_rate_with(high_, high) : 0;
}

double System::high_service(std::size_t high) const { return high_rate_ * speed_with(high_, high); }

double System::low_arrivals(std::size_t low) const {
  return static_cast<double>(low) < low_room_ ? arrival_rate_with(low_, low) : 0;
}

double System::low_service(std::size_t low) const { return low_rate_ * speed_with(low_, low); }

Levels::Levels(const System& system)
    : system_(system), weights_(system.high_room() + 1), pivots_(weights_.size()) {
  solve(1, 0);
}

void Levels::advance() {
  const double inflow_rate = system_.low_arrivals(low_++);
  solve(mass_ * inflow_rate / system_.low_service(low_), inflow_rate);
}

void Levels::solve(Wide without_high, double inflow_rate) {
  eliminate(system_, system_.low_arrivals(low_), pivots_);
  Wide from_above;
  for (std::size_t high = system_.high_room(); high > 0; --high) {
    weights_[high] = (weights_[high] * inflow_rate + from_above) / pivots_[high];
    from_above = weights_[high] * system_.high_service(high);
  }
  weights_[0] = mass_ = without_high;
  for (std::size_t high = 1; high < weights_.size(); ++high) {
    weights_[high] += weights_[high - 1] * (system_.high_arrivals(high - 1) / pivots_[high]);
    mass_ += weights_[high];
  }
}

double busy_period_lst(const System& system, std::size_t low_room, double s) {
  // Complements of LSTs: of the way from each state to the same level without high customers, and
  // of the way from there to one level down.
  std::vector<double> to_bottom(system.high_room() + 2);
  std::vector<double> pivots(to_bottom.size());
  double step_down = 0;
  for (std::size_t low = low_room;; --low) {
    const double arrivals = low < low_room ? system.low_arrivals(low) : 0;
    eliminate(system, s + arrivals, pivots);
    for (std::size_t high = system.high_room(); high > 0; --high) {
      const double from_next_level = to_bottom[high] + (1 - to_bottom[high]) * step_down;
      to_bottom[high] =
          (s + arrivals * from_next_level + system.high_arrivals(high) * to_bottom[high + 1]) /
          pivots[high];
    }
    for (std::size_t high = 2; high <= system.high_room(); ++high) {
      to_bottom[high] += system.high_service(high) / pivots[high] * to_bottom[high - 1];
    }
    const double excursions = system.high_arrivals(0) * to_bottom[1] + arrivals * step_down;
    if (low == 0) return std::max(0.0, 1 - excursions / (system.high_arrivals(0) + arrivals));
    step_down = (s + excursions) / (s + excursions + system.low_service(low));
  }
}

}  // namespace switchq::analytic::brandwajn
