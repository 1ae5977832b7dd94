// The part of oneTBB that the simulator uses, on plain threads, for `./dev sanitize thread` alone.
// Distributions do not instrument oneTBB, so ThreadSanitizer cannot see how it orders its tasks and
// takes every hand-over for a race. Suppressing those reports would hide the real races too.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <tuple>
#include <vector>

namespace tbb {

namespace info {
/// Enough to race, whatever the machine.
inline int default_concurrency() { return 4; }
}  // namespace info

inline thread_local int arena_threads = 1;

struct task_arena {
  explicit task_arena(int count) : threads(count) {}
  void execute(const std::function<void()>& work) const {
    arena_threads = threads;
    work();
  }
  int threads;
};

struct flow_control {
  void stop() { stopped = true; }
  bool stopped = false;
};

enum class filter_mode { parallel, serial_in_order };

template <class... Bodies>
struct Filters {
  std::tuple<Bodies...> bodies;
};

template <class In, class Out, class Body>
Filters<Body> make_filter(filter_mode, Body body) {
  return {{body}};
}

template <class... Left, class Right>
Filters<Left..., Right> operator&(Filters<Left...> left, Filters<Right> right) {
  return {std::tuple_cat(left.bodies, right.bodies)};
}

/// Only the shape that the simulator has: a serial source, a parallel stage, and a sink in order.
template <class Source, class Stage, class Sink>
void parallel_pipeline(std::size_t, const Filters<Source, Stage, Sink>& filters) {
  std::mutex source_lock;
  std::mutex sink_lock;
  std::condition_variable turn;
  flow_control control;
  std::size_t issued = 0;
  std::size_t finished = 0;
  std::exception_ptr failure;

  const auto pass_one = [&] {
    std::unique_lock at_source(source_lock);
    if (control.stopped) return false;
    auto item = std::get<0>(filters.bodies)(control);
    if (control.stopped) return false;
    const std::size_t ticket = issued++;
    at_source.unlock();
    auto result = std::get<1>(filters.bodies)(std::move(item));
    std::unique_lock at_sink(sink_lock);
    turn.wait(at_sink, [&] { return finished == ticket || failure; });
    if (failure) return false;
    std::get<2>(filters.bodies)(std::move(result));
    ++finished;
    turn.notify_all();
    return true;
  };
  const auto work = [&] {
    try {
      while (pass_one()) continue;
    } catch (...) {
      const std::lock_guard at_sink(sink_lock);
      failure = std::current_exception();
      turn.notify_all();
    }
  };
  std::vector<std::jthread> threads;
  for (int i = 0; i < arena_threads; ++i) threads.emplace_back(work);
  threads.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tbb
