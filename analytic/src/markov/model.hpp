// A scenario in the terms of the chain: phases for its times, and what a state has to tell apart.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <switchq/scenario.hpp>

#include "distributions/properties.hpp"
#include "markov/state.hpp"

namespace switchq::analytic::markov {

/// The volumes that the chain tells apart: a single 0 where they count against nothing. Empty if
/// they take infinitely many values.
std::vector<Atom> counted_volumes(const Scenario& scenario, std::size_t k);

/// Whether the server ever switches to class k.
bool is_switched_to(const Scenario& scenario, std::size_t k);

/// The phases of all the switches to one class, side by side, so that the phase of an interrupted
/// switch also tells which distribution it came from.
struct Switches {
  std::vector<Phase> phases;
  /// By the class last faced, and for none at the end. Empty for a switch that takes no time.
  std::vector<std::vector<Step>> starts;
};

struct ClassModel {
  /// The most that are ever present, and whether that is only so because the room was cut.
  double room = 0;
  bool is_cut = false;
  std::vector<Atom> volumes;
  std::vector<Atom> batches;
  Phases service;
  Switches switches;
  /// Of each waiting customer.
  double abandonment_rate = 0;
  /// Whether customers may abandon or be pushed out.
  bool can_leave_waiting = false;
  /// If not, the order of those in service does not matter.
  bool can_be_interrupted = false;
  /// If not, a customer whose interrupted service is as good as a new one rejoins the waiting,
  /// which saves states.
  bool tells_who_has_begun = false;

  /// A time that stands still in such a phase is as good as not begun.
  [[nodiscard]] bool is_fresh_service(std::uint32_t phase) const;
  [[nodiscard]] bool is_fresh_switch(std::uint32_t phase) const;
};

struct Model {
  /// `cuts` is empty, or has for each class the room that it is cut to, and 0 for no cut. With
  /// `wants_waits`, the waiting lines hold just those whose service has not begun.
  Model(Scenario system, const std::vector<double>& cuts, bool wants_waits);

  [[nodiscard]] double held_volume(const State& state, std::size_t k) const;
  [[nodiscard]] double held_volume(const State& state) const;

  /// With the cuts as capacities.
  Scenario scenario;
  std::vector<ClassModel> classes;
  /// Under processor sharing everybody is in service.
  std::size_t servers = 1;
  bool has_switches = false;
  bool remembers_last_class = false;
  /// The class of `idle: {switch_to}`.
  std::uint32_t idle_class = unset;
};

}  // namespace switchq::analytic::markov
