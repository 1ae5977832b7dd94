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
        samplers_(model.samplers),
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

  // These two are fetched one draw ahead. After a mispredicted branch, everything waits for them.

  /// A unit exponential.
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
    samplers_[source](stream_, batch);
    cursors_[source] = {batch.data(), batch.data() + batch.size()};
  }

  double next_gap_ = 0;
  std::uint32_t next_class_ = 0;
  std::vector<Cursor> cursors_;
  const std::vector<Sampler>& samplers_;
  std::unique_ptr<Batch[]> batches_;
  Stream stream_;
};

}  // namespace switchq::sim
