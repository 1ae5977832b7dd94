// The counts of operations are derived under "Limits" in docs/finite-buffers.md.
#include "matrix_transform/size.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "distributions/properties.hpp"

namespace switchq::analytic::matrix {
namespace {

/// Each class adds about a hundred bytes to a state.
constexpr double most_states_by_classes = 2e6;

// Empirical, on constant times at a load near 1.
constexpr double stages_of_two_passes = 40;
/// The most customers that one service adds to a queue.
constexpr double usual_reach = 64;
constexpr double usual_kept_times = 100;

/// Of the linear systems of the slices of class k. A row reaches back by the states of one length.
double elimination_work(const StateSpace& space, std::size_t k) {
  double work = 0;
  for (std::size_t first = space.first_of(k), end = first; first < space.end_of(k); first = end) {
    std::map<std::size_t, double> of_length;
    double widest = 0;
    for (; end < first + space.phases() ||
           (end < space.end_of(k) && !space.content(end).starts_slice);
         ++end) {
      widest = std::max(widest, ++of_length[space.content(end).classes[k].count]);
    }
    const auto states = static_cast<double>(end - first);
    work += states * std::min(states, usual_reach * widest) * widest / 2 / lane_count;
  }
  return work;
}

double times_to_average(const StateSpace& space, std::size_t k) {
  if (space.scenario().preemption.service != ServiceRule::repeat_identical) return 1;
  const auto atoms = static_cast<double>(atoms_of(space.scenario().classes[k].service).size());
  return atoms == 0 ? usual_kept_times : std::min(atoms, usual_kept_times);
}

}  // namespace

Size size_of(const StateSpace& space) {
  const auto phases = static_cast<double>(space.phases());
  Size size;
  for (std::size_t k = 0; k < space.classes(); ++k) {
    const bool is_highest = space.end_of(k) == space.size();
    double per_stage = 0;
    for (std::size_t state = space.first_of(k); state < space.end_of(k); ++state) {
      // A state is reached from those whose queues are beginnings of its own.
      const std::vector<ClassContent>& classes = space.content(state).classes;
      const auto own = static_cast<double>(classes[k].count);
      double lower = phases;
      for (std::size_t j = k + 1; j < classes.size(); ++j) {
        lower *= static_cast<double>(classes[j].count + 1);
      }
      const auto moves = static_cast<double>(space.moves(state).size());
      const double batches = 1 + (lower + phases * std::min(own, usual_reach)) / lane_count;
      per_stage += 2 * batches * (4 + moves);
      if (!is_highest) per_stage += std::pow(lower * own, 2) / 4 / lane_count;
    }
    const double times = is_highest ? 1 : times_to_average(space, k);
    size.work_per_stage += per_stage;
    size.least_work += times * (stages_of_two_passes * per_stage + 2 * elimination_work(space, k));
  }
  return size;
}

SizedSpace sized_space(const Scenario& scenario, const Admission& admission) {
  const double phases = arrival_phase_count(scenario);
  const auto classes = static_cast<double>(scenario.classes.size());
  const double limit = std::floor(std::min(most_states, most_states_by_classes / classes));
  const auto too_many = [&](ContentCount count) {
    return SizedSpace{{},
                      fmt::format("the room has {} {:.7g} states, and the limit is {:.7g}",
                                  count.is_complete ? "about" : "at least",
                                  std::max(count.contents * phases, limit + 1), limit)};
  };
  // Counting is much quicker than listing, but under thresholds it gives only a bound.
  const ContentCount count =
      admission.is_exact() ? count_contents(scenario, admission) : ContentCount{0, false};
  const auto has_threshold = [](const CustomerClass& of) {
    return of.volume_threshold.has_value();
  };
  if (count.contents * phases > limit && std::ranges::none_of(scenario.classes, has_threshold)) {
    return too_many(count);
  }
  auto contents = list_contents(scenario, admission, static_cast<std::size_t>(limit / phases));
  if (!contents) return too_many(count);
  const double states = static_cast<double>(contents->size()) * phases;
  StateSpace space(scenario, admission, std::move(*contents));
  if (const double work = size_of(space).least_work; work > most_work) {
    return {{},
            fmt::format("its {:.7g} states take about {:.1g} operations, and the limit is {:.1g}",
                        states, work * lane_count, most_work * lane_count)};
  }
  return {std::move(space), fmt::format("a bounded room of {:.7g} states", states)};
}

}  // namespace switchq::analytic::matrix
