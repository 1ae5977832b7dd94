#include "simd/vector_kernels.hpp"

namespace switchq::sim {

using Reals [[gnu::vector_size(16)]] = double;
using Words [[gnu::vector_size(16)]] = std::uint64_t;

const Kernels baseline_kernels = VectorKernels<Reals, Words>::table();

}  // namespace switchq::sim
