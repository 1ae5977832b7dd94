#include "simd/instruction_set.hpp"

#include <cstdlib>
#include <string>
#include <string_view>

#include <switchq/scenario.hpp>

namespace switchq::sim {
namespace {

InstructionSet widest_allowed() {
  const char* const setting = std::getenv("SWITCHQ_INSTRUCTIONS");
  const std::string_view name = setting != nullptr ? setting : "";
  if (name.empty() || name == "avx512") return InstructionSet::avx512;
  if (name == "avx2") return InstructionSet::avx2;
  if (name == "portable") return InstructionSet::portable;
  throw InputError("SWITCHQ_INSTRUCTIONS: unknown instruction set \"" + std::string(name) +
                   "\"; use avx512, avx2 or portable");
}

InstructionSet widest_usable() {
  const InstructionSet allowed = widest_allowed();
  for (const InstructionSet each : {InstructionSet::avx512, InstructionSet::avx2}) {
    if (each <= allowed && runs_here(each)) return each;
  }
  return InstructionSet::portable;
}

}  // namespace

// Highway's own test of the processor is in its shared library, which in release 1.0 calibrates a
// timer when it is loaded. That would double the start-up time of the command.
bool runs_here(InstructionSet instructions) {
#ifdef __x86_64__
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (instructions == InstructionSet::avx2) return has_avx2;
  if (instructions == InstructionSet::avx512) return has_avx2 && has_avx512;
#endif
  return instructions == InstructionSet::portable;
}

InstructionSet instruction_set() {
  static const InstructionSet chosen = widest_usable();
  return chosen;
}

}  // namespace switchq::sim
