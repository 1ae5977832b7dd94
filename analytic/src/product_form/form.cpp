// What the sums ask about a system, and which of them are wanted.
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "product_form/sums.hpp"

namespace switchq::analytic::product_form {

bool has_servers_for_all(const Scenario& scenario) {
  return scenario.servers == unlimited_servers ||
         system_room(scenario) <= static_cast<double>(scenario.servers);
}

bool customers_wait(const Scenario& scenario) {
  return scenario.discipline != Discipline::processor_sharing && !has_servers_for_all(scenario);
}

std::vector<std::size_t> classes_that_enter(const Scenario& scenario) {
  std::vector<std::size_t> classes;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) > 0) classes.push_back(k);
  }
  return classes;
}

void set_offered_volume(ClassSums& sums, double mean_volume) {
  const Wide arrivals = sums.admitted + sums.refused;
  if (!arrivals.is_zero()) sums.offered_volume = arrivals * mean_volume;
}

Losses losses_for(const Scenario& scenario, const SolveOptions& options) {
  return is_wanted(scenario, options, Metric::volume_loss_probability) ? Losses::and_volume
                                                                       : Losses::customers;
}

Sums::Sums(const Scenario& scenario, const SolveOptions& options)
    : StationarySums(scenario),
      wants_total_numbers(is_wanted(scenario, options, Metric::number_volume_cdf)) {
  has_waits = true;
  has_volume_losses = losses_for(scenario, options) == Losses::and_volume;
}

void Sums::set_total_numbers(const std::vector<Wide>& weights) {
  volume_cdf = {total()};
  for (const Wide weight : weights) number_volume_cdf.push_back({weight});
}

}  // namespace switchq::analytic::product_form
