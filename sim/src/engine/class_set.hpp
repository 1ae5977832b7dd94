// Sets of classes, a bit for each.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace switchq::sim {

using ClassSet = std::uint64_t;

inline ClassSet only(std::size_t k) { return ClassSet{1} << k; }

/// By priority. 64 for the empty set.
inline std::size_t highest(ClassSet classes) { return std::countr_zero(classes); }

/// Of a set that is not empty.
inline std::size_t lowest(ClassSet classes) { return 63 - std::countl_zero(classes); }

}  // namespace switchq::sim
