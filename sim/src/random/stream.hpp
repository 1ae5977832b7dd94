// The random bits of one block of work.
//
// Blackman and Vigna, "Scrambled linear pseudorandom number generators", ACM TOMS 47(4), 2021.
// Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3", SC 2011.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace switchq::sim {

/// What a stream is drawn for. New purposes go at the end, so that old ones keep their numbers.
enum class Purpose : std::uint64_t {
  stationary,
  pilot,
  roulette,
  transient,
  rare_pilot,
  rare_event,
  replay,
};

/// Streams with different keys are independent.
struct StreamKey {
  std::uint64_t seed = 0;
  std::uint64_t point = 0;
  Purpose purpose = Purpose::stationary;
  std::uint64_t block = 0;
};

using GeneratorState = std::array<std::uint64_t, 4>;

/// The state of a key's generator number `lane`: Philox of these two alone.
GeneratorState philox_words(const StreamKey& key, std::uint64_t lane);

/// xoshiro256++, as a uniform random bit generator for the distributions of Boost.Random.
class Stream {
 public:
  using result_type = std::uint64_t;

  explicit Stream(const GeneratorState& state) : state_(state) {}
  explicit Stream(const StreamKey& key) : state_(philox_words(key, 0)) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0} >> dropped_bits; }

  result_type operator()() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t word = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return word >> dropped_bits;
  }

 private:
  /// Boost's ziggurats need 61 bits. Turning a full word into a double would take a branch on its
  /// top bit, which is mispredicted half the time.
  static constexpr int dropped_bits = 3;

  GeneratorState state_;
};

}  // namespace switchq::sim
