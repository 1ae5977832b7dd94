// The work that a customer needs, and what an interruption does to it.
#pragma once

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

inline double draw_service(const Model& model, std::size_t k, const Customer& customer,
                           Variates& variates) {
  const double drawn = variates.draw(service_of(k));
  // The branch is always predicted, and the next event need not wait for the customer's volume.
  if (!model.service_follows_volume) return drawn;
  return drawn + model.classes[k].service_per_volume * customer.volume;
}

/// A service or switch that has begun at least once.
struct Progress {
  double drawn = 0;
  double left = 0;
  /// Under `repeat_identical`, the most work that an earlier attempt got done.
  double outlasted = 0;

  /// All that the past has shown of `drawn`: it is more than this.
  [[nodiscard]] double age() const { return std::max(outlasted, drawn - left); }

  /// Sets `left` for going on after an interruption, and says which kind of attempt that is.
  Attempt take_up(ServiceRule rule, const Model& model, std::size_t k, const Customer& customer,
                  Variates& variates) {
    if (rule == ServiceRule::resume) return Attempt::resumed;
    if (rule == ServiceRule::repeat) {
      drawn = draw_service(model, k, customer, variates);
    } else {
      outlasted = age();
    }
    left = drawn;
    return Attempt::repeated;
  }

  /// Draws the time anew, given its age. `fixed` is the part of it that is not random, and
  /// `beyond(source, x)` draws from a source given that the result exceeds x.
  template <class Beyond>
  void redraw(Source source, double fixed, Beyond& beyond) {
    const double done = drawn - left;
    drawn = fixed + beyond(source, age() - fixed);
    left = std::max(0.0, drawn - done);
  }

  template <class Beyond>
  void redraw(const Model& model, std::size_t k, const Customer& customer, Beyond& beyond) {
    redraw(service_of(k), model.classes[k].service_per_volume * customer.volume, beyond);
  }
};

}  // namespace switchq::sim
