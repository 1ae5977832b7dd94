// Vector types, and the operations that Highway 1.0 lacks. Like every header for Highway's
// foreach_target, this is read once for each target, so its guard toggles.
//
// Code that uses it gives the same bits on every target if it keeps to correctly rounded operations
// (no fused multiply-add, no C library) and adds up in an order that the width does not change.
#if defined(SWITCHQ_SIMD_VECTORS_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SWITCHQ_SIMD_VECTORS_HPP
#undef SWITCHQ_SIMD_VECTORS_HPP
#else
#define SWITCHQ_SIMD_VECTORS_HPP
#endif

#include <cstdint>

#include "simd/targets.hpp"
// After the targets.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<double, lane_count> real_tag;
inline constexpr hn::RebindToSigned<decltype(real_tag)> word_tag;
// On NEON, `{}` leaves these uninitialised, and a class that holds one needs a constructor of its
// own, since an implicit one is not compiled for the target.
using Reals = hn::Vec<decltype(real_tag)>;
using Words = hn::Vec<decltype(word_tag)>;
using Mask = hn::Mask<decltype(word_tag)>;

/// The logical lanes take `parts` vectors of `width` lanes each.
inline constexpr std::size_t width = hn::MaxLanes(real_tag);
inline constexpr std::size_t parts = lane_count / width;

HWY_INLINE Reals reals(double x) { return hn::Set(real_tag, x); }
HWY_INLINE Reals as_reals(Words x) { return hn::BitCast(real_tag, x); }
HWY_INLINE Words as_words(Reals x) { return hn::BitCast(word_tag, x); }

/// By way of a double, which GCC loads from memory. It would build an integer on the busiest port.
HWY_INLINE Words words(std::int64_t x) { return as_words(reals(__builtin_bit_cast(double, x))); }

HWY_INLINE Reals load(const double* from) { return hn::LoadU(real_tag, from); }
HWY_INLINE Words load(const std::int64_t* from) { return hn::LoadU(word_tag, from); }
HWY_INLINE void store(double* to, Reals x) { hn::StoreU(x, real_tag, to); }
HWY_INLINE void store(std::int64_t* to, Words x) { hn::StoreU(x, word_tag, to); }

/// For values that are about to be read back one by one. Skylake stalls on such a read from the
/// upper half of a 512-bit store.
template <class Value, class Vector>
HWY_INLINE void store_for_scalars(Value* to, Vector x) {
#if HWY_TARGET == HWY_AVX3
  const hn::Half<hn::DFromV<Vector>> half_tag;
  hn::StoreU(hn::LowerHalf(half_tag, x), half_tag, to);
  hn::StoreU(hn::UpperHalf(half_tag, x), half_tag, to + width / 2);
#else
  store(to, x);
#endif
}

HWY_INLINE Mask at_most(Reals a, Reals b) { return hn::RebindMask(word_tag, hn::Le(a, b)); }

HWY_INLINE Words choose(Mask mask, Words yes, Words no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Reals choose(Mask mask, Reals yes, Reals no) {
  return hn::IfThenElse(hn::RebindMask(real_tag, mask), yes, no);
}

/// Zero where the mask is false.
HWY_INLINE Words where(Mask mask, Words x) { return hn::IfThenElseZero(mask, x); }
HWY_INLINE Reals where(Mask mask, Reals x) {
  return hn::IfThenElseZero(hn::RebindMask(real_tag, mask), x);
}

/// Fills with zeros, which unlike the sign costs one instruction on AVX2.
template <int Bits>
HWY_INLINE Words shift_right(Words x) {
  const hn::RebindToUnsigned<decltype(word_tag)> unsigned_tag;
  return hn::BitCast(word_tag, hn::ShiftRight<Bits>(hn::BitCast(unsigned_tag, x)));
}

/// Adds the logical lanes in pairs.
HWY_INLINE double add_up(const Reals (&totals)[parts]) {
  double lanes[lane_count];
  for (std::size_t part = 0; part < parts; ++part) store(lanes + part * width, totals[part]);
  for (std::size_t half = lane_count / 2; half > 0; half /= 2) {
    for (std::size_t i = 0; i < half; ++i) lanes[i] += lanes[i + half];
  }
  return lanes[0];
}

/// Bit i is that of lane i.
HWY_INLINE unsigned bits_of(Mask mask) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(word_tag, mask, bits);
  return bits[0];
}

#if HWY_TARGET != HWY_AVX3 && HWY_TARGET != HWY_SCALAR
/// For each mask, the halves of doubles that pack its lanes to the front, and that undo that.
struct Shuffles {
  alignas(64) std::int32_t packing[1 << width][2 * width];
  std::int32_t spreading[1 << width][2 * width];
};

inline constexpr Shuffles shuffles = [] {
  Shuffles tables{};
  for (unsigned mask = 0; mask < 1 << width; ++mask) {
    int packed = 0;
    for (int half = 0; half < static_cast<int>(2 * width); ++half) {
      if ((mask >> half / 2 & 1) == 0) continue;
      tables.packing[mask][packed] = half;
      tables.spreading[mask][half] = packed++;
    }
  }
  return tables;
}();

HWY_INLINE Reals shuffle(Reals x, Mask mask, const std::int32_t (*table)[2 * width]) {
  const hn::Repartition<std::int32_t, decltype(real_tag)> half_tag;
  const auto indices = hn::SetTableIndices(half_tag, table[bits_of(mask)]);
  return hn::BitCast(real_tag, hn::TableLookupLanes(hn::BitCast(half_tag, x), indices));
}
#endif

// Each of the next four is one instruction of AVX-512, which Highway 1.0 does not emit.

/// Whether two sets of bits, neither with the sign bit, have a member in common.
HWY_INLINE Mask overlap(Words a, Words b) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_test_epi64_mask(a.raw, b.raw)};
#else
  return hn::Gt(hn::And(a, b), words(0));
#endif
}

HWY_INLINE Mask disjoint(Words a, Words b) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_testn_epi64_mask(a.raw, b.raw)};
#else
  return hn::And(a, b) == words(0);
#endif
}

/// Moves the lanes of the mask to the front, in order. The rest are junk.
HWY_INLINE Reals pack([[maybe_unused]] Mask mask, Reals x) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_mask_compress_pd(x.raw, mask.raw, x.raw)};
#elif HWY_TARGET == HWY_SCALAR
  return x;
#else
  return shuffle(x, mask, shuffles.packing);
#endif
}

/// Hands the first values of `supply` to the lanes of the mask, in order. It reads a whole vector.
HWY_INLINE Reals deal(Mask mask, const double* supply, Reals others) {
#if HWY_TARGET == HWY_AVX3
  Reals values = load(supply);
  // Keeps the load apart, so that it need not wait for the mask.
  asm("" : "+v"(values.raw));
  return {_mm512_mask_expand_pd(others.raw, mask.raw, values.raw)};
#elif HWY_TARGET == HWY_SCALAR
  return choose(mask, load(supply), others);
#else
  return choose(mask, shuffle(load(supply), mask, shuffles.spreading), others);
#endif
}

HWY_INLINE std::size_t count_of(Mask mask) { return hn::CountTrue(word_tag, mask); }

/// AVX-512 adds under a mask in one instruction; elsewhere a blend costs more than clearing `x`.
template <class Vector>
HWY_INLINE Vector add_where(Mask mask, Vector total, Vector x) {
  return HWY_TARGET == HWY_AVX3 ? choose(mask, total + x, total) : total + where(mask, x);
}

}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
