// The criterion is ours: see "Stages" in docs/finite-buffers.md.
#include "matrix_transform/stages.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "matrix_transform/poisson_counts.hpp"

namespace switchq::analytic::matrix {
namespace {

/// The coefficient of s² takes two steps of its own, which the probe does not see.
constexpr std::size_t spare_stages = 2;

/// The counts of each kind, made longer as the stages need them.
class GrowingCounts {
 public:
  GrowingCounts(const Duration& duration, double rate) : duration_(duration), rate_(rate) {}

  const std::vector<PoissonCounts>& through(std::size_t stage) {
    if (stage < size_) return counts_;
    while (size_ <= stage) size_ = std::max<std::size_t>(4 * size_, 64);
    counts_.clear();
    for (const double shift : duration_.shifts) {
      counts_.push_back(poisson_counts(duration_.time, shift, rate_, size_));
    }
    return counts_;
  }

 private:
  const Duration& duration_;
  double rate_;
  std::size_t size_ = 0;
  std::vector<PoissonCounts> counts_;
};

/// Follows the steps from every state at once, backwards, to tell when the rest is negligible.
template <class T>
class StageProbe {
 public:
  explicit StageProbe(const Steps<T>& steps) : steps_(steps), starts_(steps.end()) {
    for (std::size_t state = steps.first(); state < steps.end(); ++state) {
      (steps.is_settled(state) ? starts_[state].settled : starts_[state].unsettled) = 1;
      starts_[state].kind = steps.kind(state);
      work_ += 1 + static_cast<double>(steps.step()[state].size()) / 2;
    }
  }

  struct Rest {
    /// Whether the steps from here on are negligible in all states, or in the unsettled ones.
    bool is_negligible = true;
    bool is_settled = true;
  };

  /// Judges the stages from this one on, and then takes one more step.
  Rest advance(std::size_t stage, const std::vector<PoissonCounts>& counts, Pass& pass) {
    pass.spend(work_);
    Rest rest;
    // No step leads to an earlier content, so one content's old values are all that must be kept.
    const std::size_t phases = steps_.space().phases();
    for (std::size_t base = steps_.first(); base < steps_.end(); base += phases) {
      next_.clear();
      for (std::size_t state = base; state < base + phases; ++state) {
        Start start = starts_[state];
        const PoissonCounts& count = counts[start.kind];
        const double running = start.settled + start.unsettled;
        const double allowed =
            pass.resolution.cut * (start.completed + count.at_least[stage] * start.settled);
        const double steps_left = count.at_least[stage] + count.excess[stage];
        rest.is_negligible = rest.is_negligible && running * steps_left <= allowed;
        rest.is_settled = rest.is_settled && start.unsettled * steps_left <= allowed;
        start.completed += count.exactly[stage] * running;
        start.settled = start.unsettled = 0;
        for (const auto& [to, weight] : steps_.step()[state]) {
          start.settled += plain(weight) * starts_[to].settled;
          start.unsettled += plain(weight) * starts_[to].unsettled;
        }
        next_.push_back(
            {start.kind, flushed(start.settled), flushed(start.unsettled), start.completed});
      }
      std::ranges::copy(next_, &starts_[base]);
    }
    return rest;
  }

 private:
  /// The chances, from one state, of being in a settled or another state after the steps so far,
  /// and of having completed the time within them.
  struct Start {
    std::size_t kind = 0;
    double settled = 0;
    double unsettled = 0;
    double completed = 0;
  };

  const Steps<T>& steps_;
  std::vector<Start> starts_;
  std::vector<Start> next_;
  double work_ = 0;
};

template <class T>
std::size_t last_stage(const Steps<T>& steps, const Duration& duration, GrowingCounts& counts,
                       Pass& pass) {
  StageProbe<T> probe(steps);
  std::optional<std::size_t> mixed_at;
  for (std::size_t stage = 0; stage <= pass.most_stages; ++stage) {
    const auto rest = probe.advance(stage, counts.through(stage), pass);
    if (rest.is_settled && !mixed_at) mixed_at = stage + steps.mixing_steps();
    if (rest.is_negligible || mixed_at == stage) return stage + spare_stages;
  }
  throw Refusal(fmt::format(
      "the time {} spans more than {} events that matter, which is too many with {} states; its "
      "tail is too long for the fastest rates",
      to_string(duration.time), pass.most_stages, steps.space().size() - steps.space().empty()));
}

}  // namespace

template <class T>
std::vector<StageWeights> stage_weights(const Steps<T>& steps, const Duration& duration,
                                        Pass& pass) {
  GrowingCounts growing(duration, steps.rate());
  const std::size_t last = last_stage(steps, duration, growing, pass);
  std::vector<StageWeights> weights;
  for (const PoissonCounts& counts : growing.through(last)) {
    const auto stages = static_cast<std::ptrdiff_t>(last);
    StageWeights of_kind{{counts.exactly.begin(), counts.exactly.begin() + stages},
                         {counts.at_least.begin() + 1, counts.at_least.begin() + stages + 1},
                         counts.excess_pairs[last]};
    of_kind.ends.push_back(counts.at_least[last]);
    of_kind.lasts.push_back(counts.excess[last]);
    weights.push_back(std::move(of_kind));

    // Each step rounds once.
    const double roundings = std::min(counts.excess[0], static_cast<double>(last));
    pass.step_error =
        std::max(pass.step_error,
                 counts.relative_error + roundings * std::numeric_limits<double>::epsilon());
  }
  return weights;
}

template std::vector<StageWeights> stage_weights(const Steps<double>&, const Duration&, Pass&);
template std::vector<StageWeights> stage_weights(const Steps<Wide>&, const Duration&, Pass&);
template std::vector<StageWeights> stage_weights(const Steps<Series>&, const Duration&, Pass&);

}  // namespace switchq::analytic::matrix
