#include "engine/job.hpp"

namespace switchq::sim {
namespace {

bool has_logged_services(const ClassModel& of) { return of.log && !of.log->services.empty(); }

}  // namespace

double draw_own_service(const ClassModel& of, std::size_t k, const Customer& customer,
                        Variates& variates) {
  const double for_volume = of.service_per_volume * customer.volume;
  if (has_logged_services(of)) return for_volume + of.log->services[customer.row];
  if (of.pairs)
    return for_volume + of.pairs->pick(customer.volume, -1, variates.draw(unit_uniform));
  return for_volume + variates.draw(service_of(k));
}

void Progress::replace_drawn(double time) {
  left = std::max(0.0, time - (drawn - left));
  drawn = time;
}

void Progress::redraw_switch(Source source, double now, Redraw& redraw) {
  replace_drawn(redraw.beyond(source, age(), now));
}

void Progress::redraw_service(const Model& model, std::size_t k, const Customer& customer,
                              double now, Redraw& redraw) {
  const ClassModel& of = model.classes[k];
  if (has_logged_services(of)) return;
  const double for_volume = of.service_per_volume * customer.volume;
  const double random_age = age() - for_volume;
  replace_drawn(for_volume + (of.pairs ? of.pairs->pick(customer.volume, random_age + instant * now,
                                                        redraw.variates().draw(unit_uniform))
                                       : redraw.beyond(service_of(k), random_age, now)));
}

}  // namespace switchq::sim
