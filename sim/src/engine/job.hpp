// The work that a customer needs, and what an interruption does to it.
#pragma once

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

inline double draw_service(const ClassModel& of, const Customer& customer, Variates& variates) {
  return variates.draw(of.service) + of.service_per_volume * customer.volume;
}

/// A service that has begun at least once.
struct Progress {
  double drawn = 0;
  double left = 0;

  /// Sets `left` for going on after an interruption, and says which kind of attempt that is.
  Attempt take_up(ServiceRule rule, const ClassModel& of, const Customer& customer,
                  Variates& variates) {
    if (rule == ServiceRule::resume) return Attempt::resumed;
    left = rule == ServiceRule::repeat ? draw_service(of, customer, variates) : drawn;
    return Attempt::repeated;
  }
};

}  // namespace switchq::sim
