// The vector instructions that the simulator uses. They change its speed and never its results.
#pragma once

#include <cstddef>

namespace switchq::sim {

/// Vector code works on this many logical lanes, however many a vector of the processor holds.
inline constexpr std::size_t lane_count = 8;

/// From the narrowest to the widest. `portable` is NEON on 64-bit ARM and plain C++ elsewhere.
enum class InstructionSet { portable, avx2, avx512 };

bool runs_here(InstructionSet instructions);

/// The widest that runs here and that the environment variable SWITCHQ_INSTRUCTIONS allows. Throws
/// `InputError` if that names none.
InstructionSet instruction_set();

}  // namespace switchq::sim
