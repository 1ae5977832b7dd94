// Elementary functions of vectors. Highway's own use fused multiply-adds where a target has them,
// and so differ between targets. Like simd/vectors.hpp, this is read once for each target.
#if defined(SWITCHQ_SIMD_FUNCTIONS_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SWITCHQ_SIMD_FUNCTIONS_HPP
#undef SWITCHQ_SIMD_FUNCTIONS_HPP
#else
#define SWITCHQ_SIMD_FUNCTIONS_HPP
#endif

#include <cstddef>
#include <cstdint>

#include "simd/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {

inline constexpr std::int64_t bits_of_one = std::int64_t{0x3ff} << 52;
inline constexpr double ln2 = 0.6931471805599453;
inline constexpr double pi = 3.141592653589793;
inline constexpr double largest_exponent = 995;

/// Horner's rule.
template <std::size_t Size>
HWY_INLINE Reals polynomial(const double (&coefficients)[Size], Reals x) {
  Reals value = reals(coefficients[Size - 1]);
  for (std::size_t i = Size - 1; i > 0; --i) value = value * x + reals(coefficients[i - 1]);
  return value;
}

/// `factor` × log x. With x = 2^e m and m within a factor √2 of 1, log m = 2 atanh u = u q(u²) for
/// u = (m − 1)/(m + 1), where q interpolates at six Chebyshev points.
HWY_INLINE Reals logarithm(Reals x, double factor) {
  const double q[] = {factor * 1.9999999999999472, factor * 0.6666666667957926,
                      factor * 0.3999999489183238, factor * 0.28572166145875727,
                      factor * 0.2217424991007749, factor * 0.19608095639753054};
  constexpr std::int64_t bits_of_root_half = 0x3fe6a09e667f3bcd;
  const Words raised = as_words(x) + words(bits_of_one - bits_of_root_half);
  const Reals m =
      as_reals((raised & words((std::int64_t{1} << 52) - 1)) + words(bits_of_root_half));
  const Reals e =
      as_reals(shift_right<52>(raised) | as_words(reals(0x1p52))) - reals(0x1p52 + 1023);
  const Reals u = (m - reals(1)) / (m + reals(1));
  return e * reals(factor * ln2) + u * polynomial(q, u * u);
}

/// 2^x for x ≤ 995, and at least 2^−995. With x = n + r, 2^x = 2^n (1 + r q(r)), where q
/// interpolates at ten Chebyshev points of [−1/2, 1/2]. The relative error is below 1e-15.
HWY_INLINE Reals power_of_two(Reals x) {
  constexpr double q[] = {0.6931471805599462,     0.24022650695910075,    0.05550410866465167,
                          0.009618129107618665,   0.0013333558200794592,  0.00015403530424776529,
                          1.5252672924850737e-05, 1.3215451633221434e-06, 1.0205905413765595e-07,
                          7.070977866508139e-09};
  const Reals rounder = reals(0x1.8p52);
  x = hn::Max(x, reals(-largest_exponent));
  const Reals rounded = x + rounder;
  const Reals r = x - (rounded - rounder);
  return as_reals(as_words(reals(1) + r * polynomial(q, r)) + hn::ShiftLeft<52>(as_words(rounded)));
}

/// Taylor's series, whose remainder for |x| ≤ π/2 is below 3e-16.
HWY_INLINE Reals sine(Reals x) {
  constexpr double series[] = {1,
                               -1 / 6.,
                               1 / 120.,
                               -1 / 5040.,
                               1 / 362880.,
                               -1 / 39916800.,
                               1 / 6227020800.,
                               -1 / 1307674368000.,
                               1 / 355687428096000.,
                               -1 / 121645100408832000.};
  return x * polynomial(series, x * x);
}

}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
