// The kernels, for one vector type. Each instruction set compiles this in a file of its own.
//
// Nothing here may use an inline function of the standard library: the linker could pick the copy
// with wide instructions for the whole program.
#pragma once

#include "simd/kernels.hpp"

namespace switchq::sim {

/// `Reals` and `Words` are compiler vectors of double and std::uint64_t, of one size.
template <class Reals, class Words>
class VectorKernels {
 public:
  static constexpr Kernels table() {
    return {uniforms,   erlangs,        take_logs,     take_exps,
            take_ranks, discounted_sum, count_at_most, power_sums};
  }

 private:
  static constexpr std::size_t width = sizeof(Reals) / sizeof(double);
  static constexpr std::uint64_t bits_of_one = 0x3ffULL << 52;
  static constexpr double ln2 = 0.6931471805599453;
  static constexpr double largest_exponent = 995;

  template <class Vector>
  static Vector load(const void* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
  }
  template <class Vector>
  static void store(void* to, Vector vector) {
    __builtin_memcpy(to, &vector, sizeof vector);
  }
  static Words bits(Reals x) { return __builtin_bit_cast(Words, x); }
  static Reals reals(Words x) { return __builtin_bit_cast(Reals, x); }
  static Reals all(double x) { return Reals{} + x; }

  /// `width` of the generators, held in registers while it lives.
  class Lanes {
   public:
    Lanes(LaneGenerators& generators, std::size_t first) : home_(generators), first_(first) {
      for (int i = 0; i < 4; ++i) state_[i] = load<Words>(&home_.words[i][first_]);
    }
    ~Lanes() {
      for (int i = 0; i < 4; ++i) store(&home_.words[i][first_], state_[i]);
    }
    Lanes(const Lanes&) = delete;
    Lanes& operator=(const Lanes&) = delete;

    Reals uniform() { return reals((next() >> 12) | bits_of_one) - (1 - 0x1p-53); }

   private:
    static Words rotate(Words x, int by) { return (x << by) | (x >> (64 - by)); }

    Words next() {
      auto& [a, b, c, d] = state_;
      const Words result = rotate(a + d, 23) + a;
      const Words shifted = b << 17;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotate(d, 45);
      return result;
    }

    Words state_[4];
    LaneGenerators& home_;
    std::size_t first_;
  };

  /// With x = 2^e m and m near 1, log m = 2 atanh((m − 1)/(m + 1)), whose series is quick.
  static Reals log(Reals x) {
    constexpr std::uint64_t bits_of_root_half = 0x3fe6a09e667f3bcd;
    const Words biased_exponent = (bits(x) + (bits_of_one - bits_of_root_half)) >> 52;
    const Reals m = reals(bits(x) - (biased_exponent << 52) + bits_of_one);
    const Reals e = reals(biased_exponent | bits(all(0x1p52))) - (0x1p52 + 1023);
    const Reals u = (m - 1) / (m + 1);
    const Reals u2 = u * u;
    const Reals u4 = u2 * u2;
    const Reals even = 2 + u4 * (2. / 5 + u4 * (2. / 9 + u4 * (2. / 13 + u4 * (2. / 17))));
    const Reals odd = 2. / 3 + u4 * (2. / 7 + u4 * (2. / 11 + u4 * (2. / 15 + u4 * (2. / 19))));
    return e * ln2 + u * (even + u2 * odd);
  }

  /// 2^x for x ≤ 995, and at least 2^−995. With x = n + r, 2^x = 2^n (1 + r q(r)), where q
  /// interpolates at ten Chebyshev points of [−1/2, 1/2]. The relative error is below 1e-15.
  static Reals exp2(Reals x) {
    constexpr double q[] = {0.6931471805599462,     0.24022650695910075,    0.05550410866465167,
                            0.009618129107618665,   0.0013333558200794592,  0.00015403530424776529,
                            1.5252672924850737e-05, 1.3215451633221434e-06, 1.0205905413765595e-07,
                            7.070977866508139e-09};
    constexpr double rounder = 0x1.8p52;
    x = x > all(-largest_exponent) ? x : all(-largest_exponent);
    const Reals rounded = x + rounder;
    const Reals r = x - (rounded - rounder);
    const Reals r2 = r * r;
    const Reals even = q[0] + r2 * (q[2] + r2 * (q[4] + r2 * (q[6] + r2 * q[8])));
    const Reals odd = q[1] + r2 * (q[3] + r2 * (q[5] + r2 * (q[7] + r2 * q[9])));
    return reals(bits(1 + r * (even + r * odd)) + (bits(rounded) << 52));
  }

  template <class Draw>
  static void generate(LaneGenerators& generators, double* out, std::size_t size, Draw draw) {
    for (std::size_t first = 0; first < lane_count; first += width) {
      Lanes lanes(generators, first);
      for (std::size_t i = 0; i < size; i += lane_count) store(out + i + first, draw(lanes));
    }
  }

  template <class Function>
  static void apply(double* values, std::size_t size, Function function) {
    for (std::size_t i = 0; i < size; i += width) {
      store(values + i, function(load<Reals>(values + i)));
    }
  }

  /// Adds up lane by lane and then across lanes, an order that no vector width changes.
  template <class Function>
  static double sum(const double* values, std::size_t size, Function term) {
    constexpr double lane_numbers[lane_count] = {0, 1, 2, 3, 4, 5, 6, 7};
    const std::size_t whole = size - size % lane_count;
    double lanes[lane_count];
    for (std::size_t first = 0; first < lane_count; first += width) {
      Reals total{};
      for (std::size_t i = 0; i < whole; i += lane_count) {
        total += term(load<Reals>(values + i + first));
      }
      if (whole < size) {
        const auto used = load<Reals>(lane_numbers + first) < static_cast<double>(size - whole);
        total += used ? term(load<Reals>(values + whole + first)) : Reals{};
      }
      store(lanes + first, total);
    }
    return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) +
           ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
  }

  static void uniforms(LaneGenerators& generators, double* out, std::size_t size) {
    generate(generators, out, size, [](Lanes& lanes) { return lanes.uniform(); });
  }

  /// One logarithm serves all phases. A product of up to 19 uniforms cannot underflow.
  static void erlangs(LaneGenerators& generators, int phases, double scale, double* out,
                      std::size_t size) {
    generate(generators, out, size, [phases](Lanes& lanes) {
      Reals product = lanes.uniform();
      for (int phase = 1; phase < phases; ++phase) product *= lanes.uniform();
      return product;
    });
    apply(out, size, [scale](Reals product) { return log(product) * -scale; });
  }

  static void take_logs(double* values, std::size_t size) {
    apply(values, size, [](Reals x) { return log(x); });
  }

  static void take_exps(double* values, std::size_t size, double factor, double shift) {
    apply(values, size, [=](Reals x) {
      x = (x * factor + shift) * (1 / ln2);
      return exp2(x < all(largest_exponent) ? x : all(largest_exponent));
    });
  }

  static void take_ranks(double* values, std::size_t size, const double* bounds,
                         std::size_t count) {
    apply(values, size, [=](Reals x) {
      Reals rank{};
      for (std::size_t i = 0; i < count; ++i) rank += x >= bounds[i] ? all(1) : Reals{};
      return rank;
    });
  }

  static double discounted_sum(const double* values, std::size_t size, double s) {
    return sum(values, size, [factor = -s / ln2](Reals x) { return exp2(x * factor); });
  }

  static double count_at_most(const double* values, std::size_t size, double bound) {
    return sum(values, size, [bound](Reals x) { return x <= bound ? all(1) : Reals{}; });
  }

  static PowerSums power_sums(const double* values, std::size_t size) {
    return {sum(values, size, [](Reals x) { return x; }),
            sum(values, size, [](Reals x) { return x * x; })};
  }
};

}  // namespace switchq::sim
