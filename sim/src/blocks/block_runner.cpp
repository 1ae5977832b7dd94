#include "blocks/block_runner.hpp"

#include <algorithm>
#include <cstring>
#include <string>

#include <tbb/info.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "blocks/cpu_quota.hpp"

namespace switchq::sim {
namespace {

/// Blocks differ in length, so a thread needs a few in hand to stay busy.
constexpr std::size_t blocks_ahead_per_thread = 4;

/// More threads than cores would only take turns.
std::size_t usable_threads(unsigned asked) {
  if (asked == 1) return 1;
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  if (asked > 0) return std::min(asked, cores);
  // oneTBB 2021.8 counts the cores of the host, whatever share of them a container may use.
  static const std::optional<unsigned> quota = cpu_quota("/");
  return std::min(quota.value_or(cores), cores);
}

template <class Value>
void append(std::string& bytes, const Value* values, std::size_t count) {
  bytes.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
}

template <class Value>
void extract(std::string_view& bytes, Value* values, std::size_t count) {
  if (count == 0) return;
  std::memcpy(values, bytes.data(), count * sizeof(Value));
  bytes.remove_prefix(count * sizeof(Value));
}

/// Goes before each tally that is sent to other processes.
struct Envelope {
  std::uint32_t size = 0;
  Ending ending = Ending::complete;
};

}  // namespace

BlockRunner::BlockRunner(const SimulateOptions& options, std::optional<double> max_seconds)
    : options_(options), threads_(usable_threads(options.threads)), max_seconds_(max_seconds) {}

double BlockRunner::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

std::optional<Ending> BlockRunner::reason_to_stop() const {
  if (options_.interrupt != nullptr && *options_.interrupt) return Ending::interrupted;
  if (max_seconds_ && seconds() >= *max_seconds_) return Ending::out_of_time;
  return std::nullopt;
}

BlockRunner::Outcome BlockRunner::attempt(std::uint64_t block, const Compute& compute,
                                          const std::atomic<bool>& done) const {
  Outcome outcome;
  const Halted halted = [&] {
    if (!outcome.cut_short) outcome.cut_short = reason_to_stop();
    return done || outcome.cut_short;
  };
  if (!halted()) outcome.tally = compute(block, halted);
  return outcome;
}

bool BlockRunner::accept(const Outcome& outcome, const Fold& fold) {
  cut_short_ = outcome.cut_short;
  return !cut_short_ && fold(outcome.tally);
}

void BlockRunner::run(Range blocks, const Compute& compute, const Fold& fold) {
  if (cut_short_) return;
  if (options_.cluster != nullptr && options_.cluster->size() > 1) {
    run_on_cluster(blocks, compute, fold);
  } else {
    run_on_threads(blocks, compute, [&](Outcome& outcome) { return accept(outcome, fold); });
  }
}

void BlockRunner::run_on_threads(Range blocks, const Compute& compute,
                                 const std::function<bool(Outcome&)>& take) const {
  std::atomic<bool> done = false;
  const auto work = [&](std::uint64_t block) { return attempt(block, compute, done); };
  const auto hand_over = [&](Outcome outcome) { done = done || !take(outcome); };
  if (threads_ == 1) {
    for (auto block = blocks.first; block < blocks.end && !done; ++block) hand_over(work(block));
    return;
  }
  const auto number = [&](tbb::flow_control& control) {
    if (done || blocks.first == blocks.end) control.stop();
    return blocks.first++;
  };
  using tbb::filter_mode;
  tbb::task_arena(static_cast<int>(threads_)).execute([&] {
    tbb::parallel_pipeline(
        threads_ * blocks_ahead_per_thread,
        tbb::make_filter<void, std::uint64_t>(filter_mode::serial_in_order, number) &
            tbb::make_filter<std::uint64_t, Outcome>(filter_mode::parallel, work) &
            tbb::make_filter<Outcome, void>(filter_mode::serial_in_order, hand_over));
  });
}

// In each round every process computes a stretch of blocks in proportion to its threads, and then
// folds the stretches of all.
void BlockRunner::run_on_cluster(Range blocks, const Compute& compute, const Fold& fold) {
  Cluster& cluster = *options_.cluster;
  std::vector<std::uint64_t> offsets = {0};
  for (const std::string& threads : cluster.exchange(std::to_string(threads_))) {
    offsets.push_back(offsets.back() + std::stoull(threads) * blocks_ahead_per_thread);
  }
  for (; blocks.first < blocks.end; blocks.first += offsets.back()) {
    const auto boundary = [&](std::size_t rank) {
      return std::min(blocks.first + offsets[rank], blocks.end);
    };
    std::string mine;
    run_on_threads({boundary(cluster.rank()), boundary(cluster.rank() + 1)}, compute,
                   [&](const Outcome& outcome) {
                     const Envelope envelope{static_cast<std::uint32_t>(outcome.tally.size()),
                                             outcome.cut_short.value_or(Ending::complete)};
                     append(mine, &envelope, 1);
                     append(mine, outcome.tally.data(), outcome.tally.size());
                     return !outcome.cut_short;
                   });
    Outcome outcome;
    for (const std::string& stretch : cluster.exchange(mine)) {
      for (std::string_view bytes = stretch; !bytes.empty();) {
        Envelope envelope;
        extract(bytes, &envelope, 1);
        outcome.tally.resize(envelope.size);
        extract(bytes, outcome.tally.data(), envelope.size);
        if (envelope.ending != Ending::complete) outcome.cut_short = envelope.ending;
        if (!accept(outcome, fold)) return;
      }
    }
  }
}

}  // namespace switchq::sim
