#include "simd/vector_kernels.hpp"

namespace switchq::sim {

using Reals [[gnu::vector_size(64)]] = double;
using Words [[gnu::vector_size(64)]] = std::uint64_t;

const Kernels avx512_kernels = VectorKernels<Reals, Words>::table();

}  // namespace switchq::sim
