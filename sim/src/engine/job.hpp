// The work that a customer needs, and what an interruption does to it.
#pragma once

#include <algorithm>

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

/// Where the customer's volume or row has a say.
double draw_own_service(const ClassModel& of, std::size_t k, const Customer& customer,
                        Variates& variates);

inline double draw_service(const Model& model, std::size_t k, const Customer& customer,
                           Variates& variates) {
  if (!model.service_follows_customer) return variates.draw(service_of(k));
  return draw_own_service(model.classes[k], k, customer, variates);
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

  // Both draw the time anew, given its age, and keep the work done.
  void redraw_switch(Source source, double now, Redraw& redraw);
  void redraw_service(const Model& model, std::size_t k, const Customer& customer, double now,
                      Redraw& redraw);

 private:
  void replace_drawn(double time);
};

}  // namespace switchq::sim
