// Whether a system has a Markov chain, and one that is small enough.
#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "common/phases.hpp"
#include "common/room.hpp"
#include "markov/markov.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic {
namespace markov {
namespace {

constexpr double small_chain = 5000;

std::string why_not_markovian(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  const std::string name = class_label(customers);
  const auto no_phases = [&](std::string_view what, const Distribution& time) {
    return fmt::format("the {} of {}, {}, is not of phase type", what, name, to_string(time));
  };
  if (service_follows_volume(customers)) {
    return fmt::format("the service of {} depends on its volume", name);
  }
  if (phase_count(customers.service).value_or(0) == 0)
    return no_phases("service", customers.service);
  if (has_server_pool(scenario) && !exponential_rate(customers.service)) {
    return fmt::format(
        "the service of {} is not exponential, as several servers and processor sharing require",
        name);
  }
  if (!phase_count(customers.switchover)) return no_phases("switchover", customers.switchover);
  for (const auto& [origin, time] : customers.switchover_from) {
    if (!phase_count(time)) return no_phases("switchover_from", time);
  }
  if (scenario.preemption.service == ServiceRule::repeat_identical &&
      can_be_interrupted(scenario, k)) {
    return "repeat_identical has to remember a service time, which no finite chain can";
  }
  if (counted_volumes(scenario, k).empty()) {
    return fmt::format("the volume of {} takes infinitely many values", name);
  }
  if (class_room(scenario, k) == unbounded) return fmt::format("the room of {} is unbounded", name);
  return {};
}

}  // namespace
}  // namespace markov

Applicability markov_applicability(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) == 0) continue;
    if (std::string why = markov::why_not_markovian(scenario, k); !why.empty()) {
      return {Method::markov, false, why};
    }
  }
  const auto [states, is_lower_bound] = markov::count_states(scenario);
  const std::string size =
      fmt::format("{} {:.7g} states", is_lower_bound ? "at least" : "about", states);
  if (states <= markov::state_limit) return {Method::markov, true, "a Markov chain of " + size};
  return {Method::markov, false,
          fmt::format("the chain has {}, and the limit is {:.7g}", size, markov::state_limit)};
}

bool is_small_chain(const Scenario& scenario) {
  return markov::count_states(scenario).states <= markov::small_chain;
}

}  // namespace switchq::analytic
