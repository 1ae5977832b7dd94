// The targets that Highway compiles for. Include this before any of Highway's headers.
#pragma once

#include "simd/instruction_set.hpp"

// Each target adds to the build time. The bit after HWY_NEON is NEON without AES, in the releases
// that have it. 32-bit ARM has no vectors of doubles.
#ifdef __aarch64__
#define HWY_DISABLED_TARGETS (~(HWY_NEON | HWY_NEON << 1 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#endif

/// The address of the copy of `name` that was compiled for an instruction set.
#define SWITCHQ_COMPILED_FOR(instructions, name)                                               \
  ::switchq::sim::variant_for(instructions, &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_AVX2(name), \
                              HWY_CHOOSE_AVX3(name))

namespace switchq::sim {

/// A variant is null where the build has no use for it, and then the baseline serves.
template <class Pointer>
Pointer variant_for(InstructionSet instructions, Pointer baseline, decltype(baseline) avx2,
                    decltype(baseline) avx512) {
  if (instructions == InstructionSet::avx512 && avx512 != nullptr) return avx512;
  if (instructions >= InstructionSet::avx2 && avx2 != nullptr) return avx2;
  return baseline;
}

}  // namespace switchq::sim
