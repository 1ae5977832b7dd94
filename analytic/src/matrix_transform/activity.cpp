#include "matrix_transform/activity.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace switchq::analytic::matrix {
namespace {

/// The entries of a row that lead to the states from `first` to `end`.
template <class T>
std::span<const Entry<T>> entries_into(const std::vector<Entry<T>>& row, std::size_t first,
                                       std::size_t end) {
  return {std::ranges::lower_bound(row, first, {}, &Entry<T>::to),
          std::ranges::lower_bound(row, end, {}, &Entry<T>::to)};
}

template <class T>
T weight_outside(const std::vector<Entry<T>>& row, std::size_t first, std::size_t end) {
  T sum{};
  for (const Entry<T>& entry : row) {
    if (entry.to < first || entry.to >= end) sum += entry.weight;
  }
  return sum;
}

}  // namespace

template <class T>
Activity<T>::Activity(std::shared_ptr<const Steps<T>> steps, const Duration& duration, Pass& pass)
    : steps_(std::move(steps)), pass_(pass), weights_(stage_weights(*steps_, duration, pass)) {
  if (!steps_->can_start_again()) return;
  const StateSpace& space = steps_->space();
  Sweep<T> sweep(*steps_, weights_, pass_);
  std::size_t entries = 0;
  for (std::size_t first = steps_->first(); first < steps_->end(); first = slices_.back().end) {
    std::size_t end = first + space.phases();
    while (end < steps_->end() && !space.content(end).starts_slice) end += space.phases();
    slices_.push_back(eliminated(first, end, entries, sweep));
    entries += slices_.back().starts.entries();
  }
}

template <class T>
typename Activity<T>::Slice Activity<T>::eliminated(std::size_t first, std::size_t end,
                                                    std::size_t earlier_entries,
                                                    Sweep<T>& sweep) const {
  const Steps<T>& steps = *steps_;
  const bool has_endings = !steps.endings().empty();
  // What leaves the slice never comes back, whatever becomes of it.
  std::vector<T> leak_rates;
  std::vector<T> leaks_at_end;
  for (std::size_t state = first; state < end; ++state) {
    leak_rates.push_back(weight_outside(steps.breaks()[state], first, end) +
                         (1 / steps.time_per_step(state)) *
                             weight_outside(steps.step()[state], first, end));
    leaks_at_end.push_back(has_endings ? weight_outside(steps.endings()[state], first, end) : T(1));
  }

  Slice slice{first, end, Elimination<T>(end - first)};
  Flow<T> next_starts(end - first);
  std::vector<T> row;
  for (std::size_t top = end; top > first;) {
    const std::size_t bottom = top - std::min(lane_count, top - first);
    for (std::size_t state = bottom; state < top; ++state) {
      Lanes<T> unit{};
      unit.set(state - bottom, 1);
      sweep.start(state, unit);
    }
    Lanes<T> leaks{};
    std::size_t lowest = bottom - first;
    std::size_t highest = top - 1 - first;
    const auto restart = [&](const std::vector<Entry<T>>& entries, const Lanes<T>& lanes) {
      const auto inside = entries_into(entries, first, end);
      if (inside.empty()) return;
      for (const auto& [to, weight] : inside) add_scaled(next_starts[to - first], weight, lanes);
      lowest = std::min(lowest, inside.front().to - first);
      highest = std::max(highest, inside.back().to - first);
      pass_.spend(cost_of<T> * static_cast<double>(inside.size()));
    };
    sweep.advance(bottom, end, end,
                  [&](std::size_t state, const Lanes<T>& ended, const Lanes<T>& time) {
                    add_scaled(leaks, leak_rates[state - first], time);
                    add_scaled(leaks, leaks_at_end[state - first], ended);
                    restart(steps.breaks()[state], time);
                    if (has_endings) restart(steps.endings()[state], ended);
                  });
    for (; top > bottom; --top) {
      const std::size_t lane = top - 1 - bottom;
      row.clear();
      for (std::size_t to = lowest; to <= highest; ++to) row.push_back(next_starts[to][lane]);
      slice.starts.add_row(top - 1 - first, lowest, row, leaks[lane], pass_);
    }
    std::fill(next_starts.data() + lowest, next_starts.data() + highest + 1, Lanes<T>{});
    if (static_cast<double>((earlier_entries + slice.starts.entries()) * sizeof(T)) > most_bytes) {
      throw Refusal("its linear systems do not fit in memory");
    }
  }
  return slice;
}

template <class T>
Flow<T> Activity<T>::run(Flow<T> flow, Occupation<T>* occupation) const {
  const Steps<T>& steps = *steps_;
  const bool has_endings = !steps.endings().empty();
  flow.resize(std::max(flow.size(), steps.end()));
  Flow<T> finished;
  if (occupation) *occupation = {Flow<T>(steps.end()), Flow<T>(steps.end())};
  pass_.spend(cost_of<T> * static_cast<double>(flow.size()));

  const auto lead_on = [&](const std::vector<Entry<T>>& entries, const Lanes<T>& lanes) {
    for (const auto& [to, weight] : entries) add_scaled(flow[to], weight, lanes);
    pass_.spend(cost_of<T> * static_cast<double>(entries.size()));
  };
  const auto report = [&](std::size_t state, const Lanes<T>& ended, const Lanes<T>& time) {
    lead_on(steps.breaks()[state], time);
    if (has_endings) {
      lead_on(steps.endings()[state], ended);
    } else {
      finished.resize(std::max(finished.size(), state + 1));
      add_scaled(finished[state], 1.0, ended);
    }
    if (!occupation) return;
    add_scaled(occupation->time[state], 1.0, time);
    add_scaled(occupation->completions[state], 1.0, ended);
  };
  Sweep<T> sweep(steps, weights_, pass_);
  const auto attempt = [&](std::size_t first, std::size_t end) {
    // One content at a time, so that few are pending at once.
    const std::size_t phases = steps.space().phases();
    const Flow<T> starts(flow.data() + first, flow.data() + end);
    for (std::size_t base = first; base < end; base += phases) {
      for (std::size_t state = base; state < base + phases; ++state) {
        if (!is_zero(starts[state - first])) sweep.start(state, starts[state - first]);
      }
      sweep.advance(base, base + phases, steps.end(), report);
    }
    // The starts already count the restarts that these attempts have just added.
    std::fill(flow.data() + first, flow.data() + end, Lanes<T>{});
  };

  if (slices_.empty()) attempt(steps.first(), steps.end());
  for (const Slice& slice : slices_) {
    sweep.advance(slice.first, slice.end, steps.end(), report);  // the attempts begun earlier
    const auto starts = std::span(flow).subspan(slice.first, slice.end - slice.first);
    if (std::ranges::all_of(starts, [](const Lanes<T>& lanes) { return is_zero(lanes); })) continue;
    slice.starts.solve(starts, pass_);
    attempt(slice.first, slice.end);
  }
  add_flow(flow, finished);
  return flow;
}

template class Activity<double>;
template class Activity<Wide>;
template class Activity<Series>;

}  // namespace switchq::analytic::matrix
