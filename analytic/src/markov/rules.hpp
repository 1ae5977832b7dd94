// What the system does at one instant, written from docs/model.md. Nothing here is random: a
// service or switch that starts is left without a phase, for the caller to draw.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "markov/model.hpp"
#include "markov/state.hpp"

namespace switchq::analytic::markov {

/// A customer who leaves unserved.
struct Casualty {
  std::size_t customer_class = 0;
  Customer customer;
};

/// Puts a newcomer at the end of its waiting line, and returns those whom it pushes out. Empty if
/// it is refused; `state` is then of no further use.
std::optional<std::vector<Casualty>> admit(const Model& model, State& state, std::size_t k,
                                           Customer newcomer);

/// Sets the servers to their next work, after a customer has come or gone or a switch has ended.
/// Returns the customer whom the `loss` rule removes, if any.
std::optional<Casualty> assign_servers(const Model& model, State& state);

/// The server now faces class k.
void finish_switch(const Model& model, State& state, std::uint32_t k);

/// Where a new switch to class k starts. Empty if it takes no time.
const std::vector<Step>& switch_start(const Model& model, const State& state, std::size_t k);

}  // namespace switchq::analytic::markov
