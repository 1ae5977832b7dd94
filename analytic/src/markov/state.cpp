#include "markov/state.hpp"

namespace switchq::analytic::markov {
namespace {

constexpr Line ClassState::*all_lines[] = {&ClassState::serving, &ClassState::interrupted,
                                           &ClassState::waiting};

/// 2^64 ÷ the golden ratio, the multiplier of Fibonacci hashing.
constexpr std::uint64_t hash_multiplier = 0x9E3779B97F4A7C15;

void pack(const State& state, std::vector<std::uint32_t>& words) {
  const auto [facing, switching_to, last_faced] = state.server;
  words.insert(words.end(), {state.arrival_phase, facing, switching_to, last_faced});
  for (const ClassState& of_class : state.classes) {
    words.insert(words.end(), {of_class.switch_phase, of_class.is_owed_switch});
    for (const auto line : all_lines) {
      for (const auto& [customer, count] : (of_class.*line).runs()) {
        words.insert(words.end(), {count, customer.volume, customer.phase});
      }
      words.push_back(0);  // no run has this count, so it ends the line
    }
  }
}

void unpack(const std::uint32_t* word, State& state) {
  state.arrival_phase = word[0];
  state.server = {word[1], word[2], word[3]};
  word += 4;
  for (ClassState& of_class : state.classes) {
    of_class.switch_phase = *word++;
    of_class.is_owed_switch = *word++ != 0;
    for (const auto line : all_lines) {
      (of_class.*line).clear();
      for (; *word != 0; word += 3) (of_class.*line).append({{word[1], word[2]}, word[0]});
      ++word;
    }
  }
}

}  // namespace

std::size_t StateIndex::slot_of(std::size_t first, std::size_t end) const {
  const std::uint32_t* words = words_.data();
  std::uint64_t hash = 0;
  for (std::size_t i = first; i < end; ++i) {
    hash = (hash ^ words[i]) * hash_multiplier;
    hash ^= hash >> 29;
  }
  for (;; ++hash) {
    const std::size_t slot = hash & (slots_.size() - 1);
    const int number = slots_[slot];
    if (number < 0 || std::equal(words + first, words + end, words + starts_[number],
                                 words + starts_[number + 1])) {
      return slot;
    }
  }
}

int StateIndex::number_of(const State& state) {
  if (2 * size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), -1);
    for (std::size_t i = 0; i < size(); ++i) {
      slots_[slot_of(starts_[i], starts_[i + 1])] = static_cast<int>(i);
    }
  }
  pack(state, words_);
  int& number = slots_[slot_of(starts_.back(), words_.size())];
  if (number < 0) {
    number = static_cast<int>(size());
    starts_.push_back(words_.size());
  }
  words_.resize(starts_.back());
  return number;
}

void StateIndex::read(std::size_t number, State& state) const {
  state.classes.resize(classes_);
  unpack(&words_[starts_[number]], state);
}

}  // namespace switchq::analytic::markov
