// Runs an engine by itself, with its invariants checked, and counts what happens.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/engine.hpp"
#include "sim_testing.hpp"

namespace switchq::sim {

struct Census : Observer {
  static constexpr bool checks_invariants = true;

  struct OfClass : CustomerCounts {
    double volume = 0;
    double most_volume = 0;
    /// The most volume of all classes together that an admission of this one has left.
    double most_total_volume = 0;
    double sojourns = 0;
  };

  std::vector<OfClass> classes;
  double epoch = 0;
  double elapsed = 0;
  double volume = 0;
  std::uint64_t regenerations = 0;

  void busy_period_started(double old_time) { epoch += old_time; }

  void admitted(std::size_t k, const Customer& customer, std::int64_t /*present*/) {
    OfClass& of = classes[k];
    ++of.arrived;
    of.most_volume = std::max(of.most_volume, of.volume += customer.volume);
    of.most_total_volume = std::max(of.most_total_volume, volume += customer.volume);
  }
  void refused(std::size_t k, const Customer& /*customer*/) {
    ++classes[k].arrived;
    ++classes[k].refused;
  }

  void served(std::size_t k, const Customer& who, double now, std::int64_t /*present*/) {
    ++leave(k, who, now).served;
  }
  void lost(std::size_t k, const Customer& who, double now, std::int64_t /*present*/) {
    ++leave(k, who, now).lost;
  }
  void pushed_out(std::size_t k, const Customer& who, double now, std::int64_t /*present*/) {
    ++leave(k, who, now).pushed_out;
  }
  void abandoned(std::size_t k, const Customer& who, double now, std::int64_t /*present*/) {
    ++leave(k, who, now).abandoned;
  }

  OfClass& leave(std::size_t k, const Customer& customer, double now) {
    volume -= customer.volume;
    classes[k].volume -= customer.volume;
    classes[k].sojourns += now - customer.arrived;
    return classes[k];
  }
};

/// With `redraws`, every unfinished time is drawn anew after every event.
inline Census take_census(const Scenario& scenario, std::uint64_t arrivals, bool redraws = false) {
  const Model model(scenario);
  Variates variates(model, {.seed = scenario.run.seed});
  Redraw redraw(model, variates);
  Census census;
  census.classes.resize(model.class_count);
  with_engine(model, variates, [&](auto engine) {
    while (engine.entrance().arrivals() < arrivals) {
      engine.step(variates, census);
      if (redraws) engine.redraw_times(redraw);
      census.regenerations += at_regeneration(engine) ? 1 : 0;
    }
    census.elapsed = census.epoch + engine.now();
    for (std::size_t k = 0; k < model.class_count; ++k) {
      census.classes[k].present = engine.entrance().present(k);
    }
  });
  return census;
}

}  // namespace switchq::sim
