// Random variates for the event loop, drawn ahead in batches.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "engine/model.hpp"
#include "random/stream.hpp"

namespace switchq::sim {

/// Engines keep no randomness of their own, so copies of an engine that share these take
/// independent futures.
class Variates {
 public:
  Variates(const Model& model, const StreamKey& key)
      : cursors_(model.samplers.size()),
        model_(model),
        batches_(std::make_unique_for_overwrite<Batch[]>(cursors_.size())),
        stream_(key) {
    draw_gap();
    draw_class();
  }

  double draw(Source source) {
    Cursor& cursor = cursors_[source];
    if (cursor.next == cursor.end) [[unlikely]]
      refill(source);
    return *cursor.next++;
  }

  /// Draws X from the source, given `above` < X ≤ `at_most`. Gives `above` if nothing lies beyond.
  double draw_between(Source source, double above, double at_most);

  // These two are fetched one draw ahead, since the processor can do nothing else until it knows
  // when the next customer comes, and of which class.

  /// A unit exponential, for the gap to the next Poisson arrival.
  double draw_gap() { return std::exchange(next_gap_, draw(unit_exponential)); }
  std::size_t draw_class() {
    return std::exchange(next_class_, static_cast<std::uint32_t>(draw(arriving_class)));
  }

 private:
  struct alignas(64) Batch : std::array<double, 256> {};

  struct Cursor {
    const double* next = nullptr;
    const double* end = nullptr;
  };

  [[gnu::noinline, gnu::cold]] void refill(Source source) {
    Batch& batch = batches_[source];
    model_.samplers[source](stream_, batch);
    cursors_[source] = {batch.data(), batch.data() + batch.size()};
  }

  double next_gap_ = 0;
  std::uint32_t next_class_ = 0;
  std::vector<Cursor> cursors_;
  const Model& model_;
  std::unique_ptr<Batch[]> batches_;
  Stream stream_;
};

/// Draws unfinished times anew, given how long they have lasted, so that a copy of an engine shares
/// only its past with the original.
class Redraw {
 public:
  Redraw(const Model& model, Variates& variates) : model_(model), variates_(variates) {}

  /// A time from the source that has not ended by the clock's reading `now`, at this age.
  double beyond(Source source, double age, double now) {
    ++count_;
    survival_cost_ += model_.laws[source]->survival_cost();
    return variates_.draw_between(source, age + instant * now, never);
  }

  [[nodiscard]] Variates& variates() const { return variates_; }
  /// How many times were drawn, and the sum of their laws' `survival_cost`.
  [[nodiscard]] double count() const { return count_; }
  [[nodiscard]] double survival_cost() const { return survival_cost_; }

 private:
  const Model& model_;
  Variates& variates_;
  double count_ = 0;
  double survival_cost_ = 0;
};

}  // namespace switchq::sim
