// Loops over whole batches of numbers: random variates, and sums of durations.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/instruction_set.hpp"

namespace switchq::sim {

/// A xoshiro256+ generator for each lane (Blackman and Vigna, "Scrambled linear pseudorandom number
/// generators", ACM Transactions on Mathematical Software 47, 2021).
struct alignas(64) LaneGenerators {
  std::uint64_t words[4][lane_count];
};

struct PowerSums {
  double first = 0;
  double second = 0;
};

/// The bin of x is the bits of x × `scale` less those of 1, shifted right, and kept within the
/// range.
struct BitBins {
  double scale = 1;
  int shift = 0;
  std::size_t count = 0;
};

/// Every array must be readable, and for output writable, up to the next multiple of `lane_count`.
struct Kernels {
  /// Uniform on (0, 1), both ends excluded.
  void (*uniforms)(LaneGenerators& generators, double* out, std::size_t size);
  /// Sums of `phases` exponentials, each of mean `scale`.
  void (*erlangs)(LaneGenerators& generators, int phases, double scale, double* out,
                  std::size_t size);
  /// Of mean 0 and variance 1.
  void (*normals)(LaneGenerators& generators, double* out, std::size_t size);
  /// One of `count` outcomes: the first whose entry of `share_up_to` exceeds a uniform variate.
  void (*choices)(LaneGenerators& generators, const double* outcomes, const double* share_up_to,
                  std::size_t count, double* out, std::size_t size);
  /// x → log x, for positive normal x, with a relative error below 1e-13.
  void (*take_logs)(double* values, std::size_t size);
  /// x → exp(factor × x + shift), kept within about 1e±300.
  void (*take_exps)(double* values, std::size_t size, double factor, double shift);
  /// Adds `factor` × Σ exp(−s x) to the total of each of the `count` points s. Neither s nor x is
  /// negative.
  void (*add_discounted_sums)(const double* values, std::size_t size, const double* points,
                              std::size_t count, double factor, double* totals);
  /// Adds `weight` to the count of each value's bin.
  void (*count_in_bins)(const double* values, std::size_t size, const BitBins& bins, double weight,
                        double* counts);
  double (*count_at_most)(const double* values, std::size_t size, double bound);
  PowerSums (*power_sums)(const double* values, std::size_t size);
};

/// The instruction set must run here.
const Kernels& kernels(InstructionSet instructions = instruction_set());

}  // namespace switchq::sim
