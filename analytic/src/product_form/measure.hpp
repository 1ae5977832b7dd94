// Weights on whole numbers, which stand for total volumes, and their convolution.
#pragma once

#include <cstdint>
#include <vector>

#include "common/wide.hpp"
#include "product_form/budget.hpp"

namespace switchq::analytic::product_form {

/// Adding keys adds volumes. A `VolumeSpace` says what a key means.
using Key = std::int64_t;

struct Term {
  Key key = 0;
  Wide weight;
};

/// In ascending order of distinct keys.
using Series = std::vector<Term>;

/// Sorts terms and joins those with equal keys.
Series collected(std::vector<Term> terms);

struct Measure {
  /// Of volumes that lie exactly on their keys.
  Series sharp;
  /// Of volumes that were spread over neighbouring keys. At the limit only a share of these fits.
  Series blurred;

  [[nodiscard]] std::size_t size() const { return sharp.size() + blurred.size(); }
};

/// The volume of nobody.
inline Measure nothing_held() { return {{{0, 1}}}; }

void scale(Measure& measure, Wide factor);

/// `sum` += `factor` × `measure`.
void add(Measure& sum, const Measure& measure, Wide factor, Budget& budget);

/// Without the keys above `ceiling`. Direct, since an FFT would drown the small weights.
Measure convolve(const Measure& a, const Measure& b, Key ceiling, Budget& budget);

}  // namespace switchq::analytic::product_form
