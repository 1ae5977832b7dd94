// The loops that run on whole batches of numbers, in the widest vectors the processor has.
//
// Every variant works on the same eight logical lanes with the same correctly rounded operations,
// and none calls the C library, so all of them give the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

namespace switchq::sim {

inline constexpr std::size_t lane_count = 8;

/// Eight xoshiro256++ generators (Blackman and Vigna), side by side.
struct alignas(64) LaneGenerators {
  std::uint64_t words[4][lane_count];
};

struct PowerSums {
  double first = 0;
  double second = 0;
};

/// Every array must be readable, and for output writable, up to the next multiple of `lane_count`.
struct Kernels {
  /// Uniform on (0, 1), both ends excluded.
  void (*uniforms)(LaneGenerators& generators, double* out, std::size_t size);
  /// Sums of `phases` exponentials, each of mean `scale`.
  void (*erlangs)(LaneGenerators& generators, int phases, double scale, double* out,
                  std::size_t size);
  /// x → log x, for positive normal x.
  void (*take_logs)(double* values, std::size_t size);
  /// x → exp(factor × x + shift), kept within about 1e±300.
  void (*take_exps)(double* values, std::size_t size, double factor, double shift);
  /// x → how many of the `count` bounds are at most x.
  void (*take_ranks)(double* values, std::size_t size, const double* bounds, std::size_t count);
  /// Σ exp(−s x), for s and x not negative.
  double (*discounted_sum)(const double* values, std::size_t size, double s);
  double (*count_at_most)(const double* values, std::size_t size, double bound);
  PowerSums (*power_sums)(const double* values, std::size_t size);
};

enum class InstructionSet { baseline, avx2, avx512 };

/// Null if this processor or this build lacks the instruction set.
const Kernels* kernels_for(InstructionSet instructions);

/// The fastest variant that runs here.
const Kernels& kernels();

extern const Kernels baseline_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

}  // namespace switchq::sim
