#include "lanes/line_store.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace switchq::sim {
namespace {

/// Empirical: looking at every line after every round would take 2% of the time.
constexpr Word rounds_between_moves = 4;

/// Those rounds touch this many places behind a line, at most.
constexpr Word needed_room = rounds_between_moves * round_steps + 1;

Word head_of(Word line) { return line >> LineWord::head_shift; }
Word length_of(Word line) { return (line & LineWord::number_bits) >> LineWord::number_shift; }

Word with_head(Word line, Word head) {
  return (line & (LineWord::number_bits | LineWord::class_bits)) | head << LineWord::head_shift;
}

Word& line_number(LaneState& state, std::size_t i) {
  return state.lines[i / lane_count][i % lane_count];
}

}  // namespace

LineStore::LineStore(const LaneRules& rules, bool timed, LaneState& state)
    : timed_(timed),
      stride_(rules.has_volumes ? 2 : static_cast<Word>(timed)),
      stretches_(rules.class_count * lane_count) {
  for (std::size_t k = 0; k < rules.class_count; ++k) {
    std::ranges::fill(state.lines[k], static_cast<Word>(k));
  }
  lay_out(state);
}

CustomerStore LineStore::make_room(LaneState& state) {
  if (stride_ == 0) return {};
  if (++rounds_ % rounds_between_moves == 0 && !move_back(state)) lay_out(state);
  return {.arrival_times = timed_ ? entries_.data() : nullptr,
          .volumes = stride_ == 2 ? entries_.data() + 1 : nullptr};
}

bool LineStore::move_back(LaneState& state) {
  bool all_fit = true;
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    const Stretch stretch = stretches_[i];
    Word& line = line_number(state, i);
    const Word length = length_of(line);
    // An empty line moves for nothing, and so stays in the cache. A branch would be mispredicted.
    const Word head =
        stretch.begin + (head_of(line) - stretch.begin) * static_cast<Word>(length > 0);
    line = with_head(line, head);
    if (head + length + needed_room <= stretch.end) continue;
    std::memmove(&entries_[stretch.begin * stride_], &entries_[head * stride_],
                 length * stride_ * sizeof(double));
    line = with_head(line, stretch.begin);
    // With a fifth to spare, moving a line costs at most four copies for each arrival.
    all_fit = all_fit && length + length / 4 + needed_room <= stretch.end - stretch.begin;
  }
  return all_fit;
}

void LineStore::lay_out(LaneState& state) {
  // Fewer lines move faster, and get longer stretches. An odd number of cache lines spreads the
  // stretches over the sets of the cache.
  const Word least_size =
      std::max(2 * needed_room, 8192 / static_cast<Word>(stretches_.size())) / 16 * 16 + 8;
  // Place 0 is for the lanes that have stopped.
  Word size = 1;
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    const Word begin =
        std::exchange(size, size + least_size + 2 * length_of(line_number(state, i)));
    stretches_[i] = {begin, size};
  }
  std::vector<double> entries(size * stride_);
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    Word& line = line_number(state, i);
    std::copy_n(entries_.begin() + head_of(line) * stride_, length_of(line) * stride_,
                entries.begin() + stretches_[i].begin * stride_);
    line = with_head(line, stretches_[i].begin);
  }
  entries_ = std::move(entries);
}

}  // namespace switchq::sim
