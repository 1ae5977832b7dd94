// The random numbers of one block of work.
#pragma once

#include <array>
#include <cstdint>

#include "simd/kernels.hpp"

namespace switchq::sim {

/// What a stream is drawn for. New purposes go at the end, so that old ones keep their numbers.
enum class Purpose : std::uint64_t {
  stationary,
  pilot,
  roulette,
  transient,
  rare_pilot,
  rare_event
};

/// Streams with different keys are independent.
struct StreamKey {
  std::uint64_t seed = 0;
  std::uint64_t point = 0;
  Purpose purpose = Purpose::stationary;
  std::uint64_t block = 0;
};

/// Fast generators whose states come from Philox, a function of the key alone. It is also a
/// uniform random bit generator, for the distributions of Boost.Random.
class Stream {
 public:
  using result_type = std::uint64_t;

  explicit Stream(const StreamKey& key);

  LaneGenerators& lanes() { return lanes_; }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return (result_type{1} << 52) - 1; }

  result_type operator()() {
    if (used_ == uniforms_.size()) {
      kernels().uniforms(lanes_, uniforms_.data(), uniforms_.size());
      used_ = 0;
    }
    return static_cast<result_type>(static_cast<std::int64_t>(uniforms_[used_++] * 0x1p52));
  }

 private:
  LaneGenerators lanes_{};
  std::array<double, 128> uniforms_{};
  std::size_t used_ = uniforms_.size();
};

}  // namespace switchq::sim
