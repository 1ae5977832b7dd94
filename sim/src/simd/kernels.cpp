#include "simd/kernels.hpp"

#include <initializer_list>

namespace switchq::sim {

const Kernels* kernels_for(InstructionSet instructions) {
#ifdef SWITCHQ_X86_KERNELS
  if (instructions == InstructionSet::avx2 && __builtin_cpu_supports("avx2")) return &avx2_kernels;
  if (instructions == InstructionSet::avx512 && __builtin_cpu_supports("avx512f")) {
    return &avx512_kernels;
  }
#endif
  return instructions == InstructionSet::baseline ? &baseline_kernels : nullptr;
}

const Kernels& kernels() {
  static const Kernels* const fastest = [] {
    for (const auto instructions : {InstructionSet::avx512, InstructionSet::avx2}) {
      if (const Kernels* found = kernels_for(instructions)) return found;
    }
    return &baseline_kernels;
  }();
  return *fastest;
}

}  // namespace switchq::sim
