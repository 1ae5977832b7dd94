// Pushes flows through one attempt at a switch or service, content by content.
//
// No step leads to an earlier content. So once the earlier ones are done, a content knows all that
// reaches it in every stage: it finishes its own stages, hands them on, and frees their memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "matrix_transform/pass.hpp"
#include "matrix_transform/stages.hpp"
#include "matrix_transform/steps.hpp"

namespace switchq::analytic::matrix {

template <class T>
class Sweep {
 public:
  /// All three must outlive the object.
  Sweep(const Steps<T>& steps, const std::vector<StageWeights>& weights, Pass& pass)
      : steps_(steps),
        space_(steps.space()),
        weights_(weights),
        pass_(pass),
        stages_(weights[0].ends.size()),
        phases_(steps.space().phases()),
        pending_(space_.block(steps.end())) {}

  /// Begins attempts in this state.
  void start(std::size_t state, const Lanes<T>& lanes) {
    add_scaled(*reach(state, 0, 1), 1.0, lanes);
  }

  /// Finishes the contents from the state `first` to `end`, and drops what goes to `horizon` or
  /// beyond. Calls `report` with each state, the attempts that end in it and the time spent in it.
  template <class Report>
  void advance(std::size_t first, std::size_t end, std::size_t horizon, const Report& report) {
    const std::size_t last = space_.block(end);
    for (std::size_t content = space_.block(first); content < last && open_ > 0; ++content) {
      if (pending_[content].values.empty()) continue;
      Pending block = std::exchange(pending_[content], {});
      const std::size_t base = content * phases_;
      finish_stages(base, block);
      if constexpr (std::is_same_v<T, Series>) {
        if (steps_.is_settled(base)) find_growth(base, block);
      }
      for (std::size_t state = base; state < base + phases_; ++state) {
        Lanes<T>* const values = &block.values[(state - base) * stages_];
        hand_on(state, base + phases_, horizon, values, block);
        const auto [ended, time] = weighed(state, values, block);
        report(state, ended, time);
        std::fill(values + block.first, values + std::min(block.end + 1, stages_), Lanes<T>{});
      }
      spare_.push_back(std::move(block.values));
      --open_;
    }
  }

 private:
  /// What has reached a content so far, by phase and then by stage. Only the stages from `first`
  /// to `end` can be other than 0.
  struct Pending {
    std::vector<Lanes<T>> values;
    std::size_t first = 0;
    std::size_t end = 0;
  };

  /// The stages of a state, of which those from `first` to `end` are about to be added to.
  Lanes<T>* reach(std::size_t state, std::size_t first, std::size_t end) {
    const std::size_t content = space_.block(state);
    Pending& block = pending_[content];
    if (block.values.empty()) block = {take_memory(), first, end};
    block.first = std::min(block.first, first);
    block.end = std::max(block.end, end);
    return &block.values[(state - content * phases_) * stages_];
  }

  std::vector<Lanes<T>> take_memory() {
    if (static_cast<double>(++open_ * phases_ * stages_ * sizeof(Lanes<T>)) > most_bytes) {
      throw Refusal("the stages of a switch or service do not fit in memory");
    }
    if (spare_.empty()) return std::vector<Lanes<T>>(phases_ * stages_);
    std::vector<Lanes<T>> values = std::move(spare_.back());
    spare_.pop_back();
    return values;
  }

  /// Takes the steps that stay within the content.
  void finish_stages(std::size_t base, Pending& block) {
    within_.clear();
    for (std::size_t phase = 0; phase < phases_; ++phase) {
      for (const auto& [to, weight] : steps_.step()[base + phase]) {
        if (to >= base + phases_) break;
        within_.push_back({phase * stages_, (to - base) * stages_ + 1, weight});
      }
    }
    if (within_.empty()) return;
    for (std::size_t stage = block.first; stage < std::min(block.end, stages_ - 1); ++stage) {
      Lanes<T>* const values = &block.values[stage];
      for (const Link& link : within_) add_scaled(values[link.to], link.weight, values[link.from]);
      const auto is_reached = [&](const Link& link) { return !is_zero(values[link.to]); };
      if (stage + 1 == block.end && std::ranges::any_of(within_, is_reached)) ++block.end;
    }
    spend(within_.size() * (block.end - block.first));
  }

  /// Takes the steps from a state to those from `beyond` on.
  void hand_on(std::size_t state, std::size_t beyond, std::size_t horizon, const Lanes<T>* values,
               const Pending& block) {
    const std::size_t first = block.first;
    const std::size_t end = std::min(block.end, stages_ - 1);
    if (first >= end) return;
    std::size_t operations = 0;
    for (const auto& [to, weight] : steps_.step()[state]) {
      if (to < beyond) continue;
      if (to >= horizon) break;
      Lanes<T>* const later = reach(to, first + 1, end + 1) + 1;
      const T factor = weight;  // a copy cannot overlap the sums
      for (std::size_t j = first; j < end; ++j) add_scaled(later[j], factor, values[j]);
      operations += 2 + end - first;
    }
    spend(operations);
  }

  std::pair<Lanes<T>, Lanes<T>> weighed(std::size_t state, const Lanes<T>* values,
                                        const Pending& block) {
    const StageWeights& weights = weights_[steps_.kind(state)];
    Lanes<T> ended{};
    Lanes<T> steps{};
    for (std::size_t stage = block.first; stage < block.end; ++stage) {
      add_scaled(ended, weights.ends[stage], values[stage]);
      add_scaled(steps, weights.lasts[stage], values[stage]);
    }
    spend(overhead + 3 * (block.end - block.first));
    if constexpr (std::is_same_v<T, Series>) {
      if (steps_.is_settled(state)) continue_series(values[stages_ - 1], weights, ended, steps);
    }
    return {ended, scaled(steps_.time_per_step(state), steps)};
  }

  /// Each further step in a settled content multiplies all its values by one series, 1 + g, which
  /// is the mean over the phases of the chance that the clock does not ring.
  void find_growth(std::size_t base, const Pending& block) {
    Lanes<T> present{};
    Lanes<T> change{};
    for (std::size_t phase = 0; phase < phases_; ++phase) {
      const Lanes<T>& last = block.values[(phase + 1) * stages_ - 1];
      add_scaled(present, 1.0, last);
      for (const auto& [to, rate] : steps_.breaks()[base + phase]) {
        add_scaled(change, -steps_.time_per_step(base + phase) * rate, last);
      }
    }
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const bool is_reached = !is_zero(flushed(plain(present[lane])));
      growth_.set(lane, is_reached ? change[lane] * inverse(present[lane]) : T{});
    }
  }

  /// With X steps past the last stage, (1 + g)^X = 1 + X g + X(X − 1)/2 g², since g is 0 at s = 0.
  void continue_series(const Lanes<T>& last, const StageWeights& weights, Lanes<T>& ended,
                       Lanes<T>& steps) const {
    if (std::isinf(weights.excess_pairs)) throw InfiniteVariance();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const T step = last[lane] * growth_[lane];
      const T pairs = weights.excess_pairs * step;
      ended.set(lane, ended[lane] + weights.lasts.back() * step + pairs * growth_[lane]);
      steps.set(lane, steps[lane] + pairs);
    }
  }

  void spend(std::size_t operations) { pass_.spend(cost_of<T> * static_cast<double>(operations)); }

  /// A step within a content, as offsets into its values.
  struct Link {
    std::size_t from = 0;
    std::size_t to = 0;
    T weight{};
  };

  /// Of visiting a state, in operations. Empirical.
  static constexpr std::size_t overhead = 20;

  const Steps<T>& steps_;
  const StateSpace& space_;
  const std::vector<StageWeights>& weights_;
  Pass& pass_;
  std::size_t stages_;
  std::size_t phases_;
  std::vector<Pending> pending_;
  /// The number of contents that are pending.
  std::size_t open_ = 0;
  std::vector<std::vector<Lanes<T>>> spare_;
  std::vector<Link> within_;
  /// Of the settled content at hand, for a series.
  Lanes<T> growth_;
};

}  // namespace switchq::analytic::matrix
