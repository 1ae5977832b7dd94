#include "simd/vector_kernels.hpp"

namespace switchq::sim {

using Reals [[gnu::vector_size(32)]] = double;
using Words [[gnu::vector_size(32)]] = std::uint64_t;

const Kernels avx2_kernels = VectorKernels<Reals, Words>::table();

}  // namespace switchq::sim
