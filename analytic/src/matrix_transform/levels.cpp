#include "matrix_transform/levels.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "common/assumptions.hpp"
#include "matrix_transform/kept_times.hpp"

namespace switchq::analytic::matrix {
namespace {

template <class T, class Weight>
void append_rows(Matrix<T>& matrix, const Matrix<Weight>& more) {
  for (std::size_t state = 0; state < std::min(matrix.size(), more.size()); ++state) {
    for (const auto& [to, weight] : more[state]) matrix[state].push_back({to, weight});
  }
}

template <class T>
std::shared_ptr<const Steps<T>> steps_of(const StateSpace& space, Course<T> course) {
  return std::make_shared<const Steps<T>>(space, std::move(course));
}

template <class T>
void move_block(Flow<T>& flow, std::size_t from, std::size_t to, std::size_t phases) {
  if (flow.empty()) return;
  for (std::size_t phase = 0; phase < phases; ++phase) {
    add_scaled(flow[to + phase], 1.0, std::exchange(flow[from + phase], {}));
  }
}

/// A server that stays where it is makes only one switch ever, if only one class can enter.
bool needs_switches(const StateSpace& space, std::size_t k) {
  const bool is_alone =
      space.first_of(k) == space.end_of(space.classes()) && space.end_of(k) == space.size();
  return has_switchover(space.scenario().classes[k]) && !(is_alone && space.stays());
}

}  // namespace

template <class T>
Levels<T>::Levels(const StateSpace& space, T clock, Pass& pass)
    : space_(space), clock_(clock), pass_(pass), levels_(space.classes()) {
  for (std::size_t k = 0; k < space.classes(); ++k) {
    if (space.can_enter(k)) add_level(k);
  }
}

template <class T>
void Levels<T>::add_level(std::size_t k) {
  Level& level = levels_[k];
  level.interruptions = space_.interruptions(k);
  level.departures = space_.departures(k);
  const auto is_met = [](const std::vector<Entry<double>>& row) { return !row.empty(); };
  if (std::any_of(level.interruptions.begin() + static_cast<std::ptrdiff_t>(space_.first_of(k)),
                  level.interruptions.end(), is_met)) {
    level.rule = space_.scenario().preemption.service;
  }

  // A = U P. Only the rule of loss switches to a class that is empty.
  const bool loses = level.rule == ServiceRule::loss;
  Matrix<T> interruptions;
  if (space_.end_of(k) < space_.size() &&
      (needs_switches(space_, k) || !(loses || level.rule == ServiceRule::none))) {
    interruptions = rows_of<T>(loses ? space_.empty() : space_.first_of(k), space_.end_of(k),
                               [&](const Flow<T>& from) {
                                 return after(k, pushed(from, level.interruptions, space_.size()));
                               });
  }
  if (needs_switches(space_, k)) add_switching(k, interruptions);
  add_serving(k, interruptions);
}

template <class T>
void Levels<T>::add_switching(std::size_t k, const Matrix<T>& interruptions) {
  const bool loses = levels_[k].rule == ServiceRule::loss;
  Course<T> attempt = course(k, loses ? space_.empty() : space_.first_of(k), space_.end_of(k));
  switch (space_.scenario().preemption.switchover) {
    case SwitchRule::resume:
      append_rows(attempt.moves, interruptions);
      break;
    case SwitchRule::repeat:
      append_rows(attempt.breaks, interruptions);
      break;
  }
  levels_[k].switching.emplace(steps_of(space_, std::move(attempt)),
                               Duration{space_.scenario().classes[k].switchover}, pass_);
}

template <class T>
void Levels<T>::add_serving(std::size_t k, const Matrix<T>& interruptions) {
  Level& level = levels_[k];
  const std::size_t first = space_.first_of(k);
  const std::size_t end = space_.end_of(k);
  // An interruption and the switch back: A N, or U D P N if the customer is lost.
  const auto round_trips = [&] {
    if (end == space_.size()) return Matrix<T>();
    return rows_of<T>(first, end, [&](const Flow<T>& from) {
      return switched(k, level.rule == ServiceRule::loss ? after(k, interrupting_calls(k, from))
                                                         : pushed(from, interruptions, end));
    });
  };
  const auto serve_through = [&](Matrix<T> services) {
    Course<T> instant{.first = first, .end = end, .endings = std::move(services)};
    level.serving.emplace(steps_of(space_, std::move(instant)), Duration{Deterministic{0}}, pass_);
  };

  Course<T> attempt = course(k, first, end);
  attempt.served = k;
  switch (level.rule) {
    case ServiceRule::resume:
      append_rows(attempt.moves, round_trips());
      break;
    case ServiceRule::repeat:
    case ServiceRule::loss:
      append_rows(attempt.breaks, round_trips());
      break;
    case ServiceRule::repeat_identical:
      append_rows(attempt.breaks, round_trips());
      return serve_through(kept_services(k, std::move(attempt)));
    case ServiceRule::none:
      return serve_through(protected_services(k));
  }
  attempt.endings.resize(end);
  append_rows(attempt.endings, level.departures);
  level.serving.emplace(steps_of(space_, std::move(attempt)), service_duration(k), pass_);
}

template <class T>
Matrix<T> Levels<T>::protected_services(std::size_t k) {
  Level& level = levels_[k];
  Course<T> service = course(0, space_.first_of(k), space_.size());
  service.served = k;
  level.protected_service.emplace(steps_of(space_, std::move(service)), service_duration(k), pass_);
  return rows_of<T>(space_.first_of(k), space_.end_of(k), [&](const Flow<T>& from) {
    Flow<T> left = pushed(level.protected_service->run(from), level.departures, space_.size());
    Flow<T> back = after(k, split_off(left, space_.end_of(k)));
    add_flow(left, switched(k, split_off(back, space_.first_of(k))));
    add_flow(left, back);
    return left;
  });
}

template <class T>
Matrix<T> Levels<T>::kept_services(std::size_t k, Course<T> attempt) {
  const std::size_t first = attempt.first;
  const std::size_t end = attempt.end;
  if (static_cast<double>((end - first) * end * sizeof(T)) > most_bytes) {
    throw Refusal("the services under repeat_identical do not fit in memory");
  }
  levels_[k].kept_steps = steps_of(space_, std::move(attempt));
  std::vector<Flow<T>> averages((end - first + lane_count - 1) / lane_count);
  for_each_kept_time(k, [&](double probability, const Activity<T>& attempts) {
    for (std::size_t i = 0; i < averages.size(); ++i) {
      add_flow(averages[i], attempts.run(unit_flow<T>(first + i * lane_count, end)), probability);
    }
  });
  Matrix<T> services(end);
  for (std::size_t i = 0; i < averages.size(); ++i) {
    store_rows(services, first + i * lane_count, pushed(averages[i], levels_[k].departures, end));
  }
  return services;
}

template <class T>
template <class Visit>
void Levels<T>::for_each_kept_time(std::size_t k, const Visit& visit) const {
  const std::shared_ptr<const Steps<T>>& steps = levels_[k].kept_steps;
  const int moment_order = std::is_same_v<T, Series> ? 2 : is_zero(clock_) ? 1 : 0;
  Duration duration = service_duration(k);
  for (const auto& [time, probability] :
       kept_times(space_, k, steps->rate(), moment_order, pass_)) {
    duration.time = Deterministic{time};
    visit(probability, Activity<T>(steps, duration, pass_));
  }
}

template <class T>
Course<T> Levels<T>::course(std::size_t highest, std::size_t first, std::size_t end) const {
  Course<T> result{.first = first, .end = end, .moves = Matrix<T>(end), .breaks = Matrix<T>(end)};
  for (std::size_t state = first; state < end; ++state) {
    for (const Move& move : space_.moves(state)) {
      if (move.admitted >= highest) result.moves[state].push_back({move.to, move.rate});
    }
    if (!is_zero(clock_)) result.breaks[state].push_back({StateSpace::stopped, clock_});
  }
  return result;
}

template <class T>
Duration Levels<T>::service_duration(std::size_t k) const {
  const CustomerClass& customers = space_.scenario().classes[k];
  Duration duration{customers.service, {}};
  for (const Atom& volume : space_.admission().volumes(k)) {
    duration.shifts.push_back(
        service_follows_volume(customers) ? customers.service_per_volume * volume.value : 0);
  }
  return duration;
}

template <class T>
Flow<T> Levels<T>::switched(std::size_t k, Flow<T> flow) const {
  const std::optional<Activity<T>>& switching = levels_[k].switching;
  if (!switching || flow.empty()) return flow;
  return switching->run(std::move(flow));
}

template <class T>
Flow<T> Levels<T>::interrupting_calls(std::size_t k, const Flow<T>& time) const {
  Flow<T> calls = pushed(time, levels_[k].interruptions, space_.size());
  if (levels_[k].rule != ServiceRule::loss) return calls;
  return pushed(calls, levels_[k].departures, space_.size());
}

template <class T>
Flow<T> Levels<T>::after(std::size_t k, Flow<T> higher_calls) const {
  Flow<T> cleared = cleared_above(k, {.unfaced = std::move(higher_calls)}).unfaced;
  if (levels_[k].rule == ServiceRule::loss) {
    // The server owes the switch back, so an empty system does not end the busy period.
    for (std::size_t higher = 0; higher < k; ++higher) {
      move_block(cleared, space_.emptied(higher), space_.empty(), space_.phases());
    }
  }
  return cleared;
}

template <class T>
void Levels<T>::clear_class(std::size_t k, Calls<T>& calls) const {
  if (!space_.can_enter(k)) return;
  const std::size_t first = space_.first_of(k);
  Flow<T> starts = switched(k, split_off(calls.unfaced, first));
  add_flow(starts, split_off(calls.faced, first));
  if (starts.empty()) return;
  Flow<T> cleared = levels_[k].serving->run(std::move(starts));
  cleared.resize(first);
  move_block(cleared, space_.empty(), space_.emptied(k), space_.phases());
  add_flow(calls.unfaced, cleared);
}

template <class T>
Calls<T> Levels<T>::cleared_above(std::size_t k, Calls<T> calls) const {
  for (std::size_t higher = 0; higher < k; ++higher) clear_class(higher, calls);
  return calls;
}

template <class T>
ClassOccupation<T> Levels<T>::occupation(std::size_t k, Calls<T> calls,
                                         std::optional<std::size_t> unbegun_lane) const {
  const Level& level = levels_[k];
  const std::size_t first = space_.first_of(k);
  ClassOccupation<T> result;
  Occupation<T>& serving = result.serving;
  Flow<T> switches = split_off(calls.unfaced, first);
  Flow<T> starts = switched(k, switches);
  add_flow(starts, split_off(calls.faced, first));
  (void)level.serving->run(std::move(starts), &serving);

  // Where `serving` takes no time itself, its completions are the starts of the true services.
  if (level.protected_service) {
    (void)level.protected_service->run(std::move(serving.completions), &serving);
    Flow<T> left = pushed(serving.completions, level.departures, space_.size());
    result.higher_calls = split_off(left, space_.end_of(k));
  } else {
    if (level.kept_steps) {
      const Flow<T> services = std::exchange(serving, {}).completions;
      for_each_kept_time(k, [&](double probability, const Activity<T>& attempts) {
        Occupation<T> of_time;
        (void)attempts.run(services, &of_time);
        add_flow(serving.time, of_time.time, probability);
        add_flow(serving.completions, of_time.completions, probability);
      });
    }
    result.higher_calls = interrupting_calls(k, serving.time);
    if (unbegun_lane && level.rule != ServiceRule::loss) {
      for (Lanes<T>& lanes : result.higher_calls) lanes.set(*unbegun_lane, 0);
    }
  }
  if (!level.switching) return result;

  Flow<T> back = after(k, result.higher_calls);
  add_flow(switches, level.rule == ServiceRule::loss ? back : split_off(back, first));
  (void)level.switching->run(std::move(switches), &result.switching);
  add_flow(result.higher_calls, pushed(result.switching.time, level.interruptions, space_.size()));
  return result;
}

template class Levels<double>;
template class Levels<Wide>;
template class Levels<Series>;

}  // namespace switchq::analytic::matrix
