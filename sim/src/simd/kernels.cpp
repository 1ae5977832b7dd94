#include "simd/kernels.hpp"

#include <type_traits>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/functions.hpp"

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {
namespace {

/// A processor overlaps too few turns of a loop to hide the latency of a long formula, so those
/// work on this many vectors at a time. Empirical, with the registers of each target in mind.
constexpr std::size_t together = HWY_TARGET == HWY_AVX3 ? 4 : 2;

/// Work that needs scratch space takes this many values at a time.
constexpr std::size_t piece_size = 512;

/// The generators of one vector, in registers.
class GeneratorVector {
 public:
  HWY_INLINE GeneratorVector(const LaneGenerators& generators, std::size_t lane)
      : a_(hn::Load(tag, &generators.words[0][lane])),
        b_(hn::Load(tag, &generators.words[1][lane])),
        c_(hn::Load(tag, &generators.words[2][lane])),
        d_(hn::Load(tag, &generators.words[3][lane])) {}

  HWY_INLINE void save(LaneGenerators& generators, std::size_t lane) const {
    hn::Store(a_, tag, &generators.words[0][lane]);
    hn::Store(b_, tag, &generators.words[1][lane]);
    hn::Store(c_, tag, &generators.words[2][lane]);
    hn::Store(d_, tag, &generators.words[3][lane]);
  }

  /// The midpoint of one of 2^52 equal parts of (0, 1). The weak low bits are not used.
  HWY_INLINE Reals uniform() {
    const Words fraction = hn::BitCast(word_tag, hn::ShiftRight<12>(a_ + d_));
    const Bits shifted = hn::ShiftLeft<17>(b_);
    d_ = d_ ^ b_;
    b_ = hn::Xor3(b_, a_, c_);
    c_ = hn::Xor3(c_, a_, shifted);
    a_ = a_ ^ d_;
    d_ = hn::RotateRight<64 - 45>(d_);
    return as_reals(fraction | words(bits_of_one)) - reals(1 - 0x1p-53);
  }

 private:
  static constexpr hn::RebindToUnsigned<decltype(word_tag)> tag{};
  using Bits = hn::Vec<decltype(tag)>;

  Bits a_, b_, c_, d_;
};

/// `draw` is given the generators and the place that its result will take.
template <class Draw>
HWY_INLINE void generate(LaneGenerators& generators, double* out, std::size_t size, Draw draw) {
  for (std::size_t first = 0; first < lane_count; first += width) {
    GeneratorVector source(generators, first);
    for (std::size_t i = first; i < size + first; i += lane_count) {
      store(out + i, draw(source, out + i));
    }
    source.save(generators, first);
  }
}

template <class Function>
HWY_INLINE void apply(const double* values, std::size_t size, double* out, Function function) {
  std::size_t at = 0;
  for (; at + together * width <= size; at += together * width) {
    Reals x[together];
    for (std::size_t i = 0; i < together; ++i) x[i] = function(load(values + at + i * width));
    for (std::size_t i = 0; i < together; ++i) store(out + at + i * width, x[i]);
  }
  for (; at < size; at += width) store(out + at, function(load(values + at)));
}

/// Σ term(x), lane by lane. Four rows of lanes are added up first, so that few additions must wait.
template <class Term>
HWY_INLINE double sum(const double* values, std::size_t size, Term term) {
  Reals totals[parts];
  for (Reals& total : totals) total = reals(0);
  std::size_t at = 0;
  for (; at + 4 * lane_count <= size; at += 4 * lane_count) {
    for (std::size_t part = 0; part < parts; ++part) {
      const auto row = [&](std::size_t i) HWY_ATTR {
        return term(load(values + at + i * lane_count + part * width));
      };
      totals[part] = totals[part] + ((row(0) + row(1)) + (row(2) + row(3)));
    }
  }
  for (; at < size; at += lane_count) {
    for (std::size_t part = 0; part < parts; ++part) {
      const Mask used = hn::Iota(word_tag, static_cast<std::int64_t>(part * width)) <
                        words(static_cast<std::int64_t>(size - at));
      totals[part] = totals[part] + where(used, term(load(values + at + part * width)));
    }
  }
  return add_up(totals);
}

void uniforms(LaneGenerators& generators, double* out, std::size_t size) {
  generate(generators, out, size,
           [](GeneratorVector& source, const double*) HWY_ATTR { return source.uniform(); });
}

/// One logarithm serves all phases.
void sums_of_phases(LaneGenerators& generators, int phases, double scale, double* out,
                    std::size_t size) {
  generate(generators, out, size, [phases](GeneratorVector& source, const double*) HWY_ATTR {
    Reals product = source.uniform();
    if (phases == 2) return product * source.uniform();
    for (int phase = 1; phase < phases; ++phase) product = product * source.uniform();
    return product;
  });
  apply(out, size, out, [scale](Reals product) HWY_ATTR { return logarithm(product, -scale); });
}

/// A sum of two exponentials, cut at a uniform point, gives two independent ones (Devroye,
/// "Non-Uniform Random Variate Generation", 1986, chapter 5). That saves half the logarithms.
void exponentials(LaneGenerators& generators, double scale, double* out, std::size_t size) {
  const std::size_t half = size / (2 * lane_count) * lane_count;
  sums_of_phases(generators, 2, scale, out, half);
  generate(generators, out + half, half, [half](GeneratorVector& source, double* second) HWY_ATTR {
    const Reals sum = load(second - half);
    const Reals cut = source.uniform();
    store(second - half, sum * cut);
    return sum * (reals(1) - cut);
  });
  if (2 * half < size) sums_of_phases(generators, 1, scale, out + 2 * half, size - 2 * half);
}

void erlangs(LaneGenerators& generators, int phases, double scale, double* out, std::size_t size) {
  if (phases == 1) {
    exponentials(generators, scale, out, size);
  } else {
    sums_of_phases(generators, phases, scale, out, size);
  }
}

/// Box and Muller, "A note on the generation of random normal deviates", Annals of Mathematical
/// Statistics 29 (1958). Half a turn gives the sine the same law as a whole one.
void normals(LaneGenerators& generators, double* out, std::size_t size) {
  exponentials(generators, 2, out, size);
  generate(generators, out, size, [](GeneratorVector& source, const double* square) HWY_ATTR {
    return hn::Sqrt(load(square)) * sine((source.uniform() - reals(0.5)) * reals(pi));
  });
}

void choices(LaneGenerators& generators, const double* outcomes, const double* share_up_to,
             std::size_t count, double* out, std::size_t size) {
  uniforms(generators, out, size);
  // An outcome is loaded once for all the vectors of a group.
  constexpr std::size_t group = together * width;
  const auto choose_for = [&](double* values, auto vectors) HWY_ATTR {
    Reals uniform[vectors];
    Reals chosen[vectors];
    for (std::size_t i = 0; i < vectors; ++i) {
      uniform[i] = load(values + i * width);
      chosen[i] = reals(outcomes[0]);
    }
    for (std::size_t next = 1; next < count; ++next) {
      const Reals share = reals(share_up_to[next - 1]);
      for (std::size_t i = 0; i < vectors; ++i) {
        chosen[i] = choose(at_most(share, uniform[i]), reals(outcomes[next]), chosen[i]);
      }
    }
    for (std::size_t i = 0; i < vectors; ++i) store(values + i * width, chosen[i]);
  };
  std::size_t at = 0;
  for (; at + group <= size; at += group) {
    choose_for(out + at, std::integral_constant<std::size_t, together>{});
  }
  for (; at < size; at += width) choose_for(out + at, std::integral_constant<std::size_t, 1>{});
}

void take_logs(double* values, std::size_t size) {
  apply(values, size, values, [](Reals x) HWY_ATTR { return logarithm(x, 1); });
}

void take_exps(double* values, std::size_t size, double factor, double shift) {
  apply(values, size, values, [=](Reals x) HWY_ATTR {
    const Reals exponent = (x * reals(factor) + reals(shift)) * reals(1 / ln2);
    return power_of_two(hn::Min(exponent, reals(largest_exponent)));
  });
}

double sum_of(const double* values, std::size_t size) {
  return sum(values, size, [](Reals x) HWY_ATTR { return x; });
}

/// x → x^Power, but at least about 2^−995, because smaller numbers are slow.
template <int Power>
void raise_to(double* values, std::size_t size) {
  const Reals least = as_reals(words(bits_of_one - (std::int64_t{995 / Power} << 52)));
  apply(values, size, values, [least](Reals x) HWY_ATTR {
    x = hn::Max(x, least);
    Reals power = x;
    for (int bit = 30 - __builtin_clz(Power); bit >= 0; --bit) {
      power = (Power >> bit & 1) != 0 ? power * power * x : power * power;
    }
    return power;
  });
}

/// Turns exp(−s x) into exp(−`ratio` s x), if that takes only a few multiplications. The default
/// points have one digit each, so it often does.
bool raise_by_ratio(double ratio, double* terms, std::size_t size) {
  using Raise = void (*)(double*, std::size_t);
  constexpr Raise by_power[] = {raise_to<2>, raise_to<3>, raise_to<4>, raise_to<5>, raise_to<6>};
  double power = 2;
  for (const Raise raise : by_power) {
    if (ratio > power * (1 - 0x1p-51) && ratio < power * (1 + 0x1p-51)) {
      raise(terms, size);
      return true;
    }
    ++power;
  }
  return false;
}

void add_discounted_sums(const double* values, std::size_t size, const double* points,
                         std::size_t count, double factor, double* totals) {
  alignas(64) double terms[piece_size];
  for (std::size_t start = 0; start < size; start += piece_size) {
    const std::size_t length = HWY_MIN(piece_size, size - start);
    // Each raising multiplies the rounding error by its power.
    int raisings = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (i > 0 && raisings < 2 && raise_by_ratio(points[i] / points[i - 1], terms, length)) {
        ++raisings;
      } else {
        raisings = 0;
        const Reals rate = reals(-points[i] / ln2);
        apply(values + start, length, terms,
              [rate](Reals x) HWY_ATTR { return power_of_two(x * rate); });
      }
      totals[i] += factor * sum_of(terms, length);
    }
  }
}

void count_in_bins(const double* values, std::size_t size, const BitBins& bins, double weight,
                   double* counts) {
  alignas(64) std::int64_t indices[piece_size];
  const int shift = bins.shift;
  const Reals scale = reals(bins.scale);
  const Reals top =
      as_reals(words(bits_of_one + (static_cast<std::int64_t>(bins.count - 1) << shift)));
  const hn::RebindToUnsigned<decltype(word_tag)> tag;
  for (std::size_t start = 0; start < size; start += piece_size) {
    const std::size_t length = HWY_MIN(piece_size, size - start);
    for (std::size_t at = 0; at < length; at += width) {
      const Reals x = hn::Min(hn::Max(load(values + start + at) * scale, reals(1)), top);
      const auto above_one = hn::BitCast(tag, as_words(x) - words(bits_of_one));
      store(indices + at, hn::BitCast(word_tag, hn::ShiftRightSame(above_one, shift)));
    }
#pragma GCC unroll 4
    for (std::size_t at = 0; at < length; ++at) counts[indices[at]] += weight;
  }
}

double count_at_most(const double* values, std::size_t size, double bound) {
  std::size_t count = 0;
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i + width <= size; i += width) {
    count += count_of(at_most(load(values + i), reals(bound)));
  }
  for (; i < size; ++i) count += values[i] <= bound ? 1 : 0;
  return static_cast<double>(count);
}

PowerSums power_sums(const double* values, std::size_t size) {
  return {sum_of(values, size), sum(values, size, [](Reals x) HWY_ATTR { return x * x; })};
}

constexpr Kernels batch_kernels = {
    uniforms,      erlangs,       normals,   choices, take_logs, take_exps, add_discounted_sums,
    count_in_bins, count_at_most, power_sums};

}  // namespace
}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace switchq::sim {

const Kernels& kernels(InstructionSet instructions) {
  return *SWITCHQ_COMPILED_FOR(instructions, batch_kernels);
}

}  // namespace switchq::sim
#endif
