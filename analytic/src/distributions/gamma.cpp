// The gamma distribution, with the Erlang and the exponential. With the shape a and the rate μ:
//
//   E exp(-sX) = (1 + s/μ)^-a,   E X^n = a (a + 1) … (a + n - 1) / μ^n,   P(X ≤ x) = P(a, μx).
//
// P is the regularised incomplete gamma function.
#include "distributions/family.hpp"
#include "distributions/special/incomplete_gamma.hpp"

namespace switchq::analytic {
namespace {

/// Up to this many phases, a product is quicker than a logarithm and an exponential (empirical).
constexpr int few_phases = 8;

double log_one_plus(double x) { return std::log1p(x); }

Complex log_one_plus(Complex z) {
  if (magnitude(z) > 1e100) return std::log(z);
  return {std::log1p(z.real() * (2 + z.real()) + z.imag() * z.imag()) / 2,
          std::atan2(z.imag(), 1 + z.real())};
}

class GammaFamily final : public WithClosedTransform<GammaFamily> {
 public:
  GammaFamily(double shape, double rate)
      : shape_(shape), rate_(rate), is_erlang_(shape == std::floor(shape)) {}

  template <class T>
  [[nodiscard]] Lst<T> transform(T s) const {
    const T inverse = reciprocal(rate_ + s);
    if (is_erlang_ && shape_ <= few_phases) {
      // 1 - p^a = (1 - p)(1 + p + … + p^(a-1)), which does not cancel.
      const T phase = rate_ * inverse;
      T value = phase;
      T powers{1};
      for (int k = 1; k < shape_; ++k) {
        powers += value;
        value *= phase;
      }
      return Lst<T>::with_rounding(value, s * inverse * powers, shape_ * inverse * value,
                                   2 * shape_);
    }
    const T exponent = shape_ * log_one_plus(s / rate_);
    const auto [value, complement] = decay(exponent);
    auto lst = Lst<T>::with_rounding(value, complement, shape_ * inverse * value, 3);
    const double from_exponent = 3 * epsilon * magnitude(exponent) * magnitude(value);
    lst.value_error += from_exponent;
    lst.complement_error += from_exponent;
    return lst;
  }

  [[nodiscard]] Real moment(int order) const override {
    double product = 1;
    for (int i = 0; i < order; ++i) product *= (shape_ + i) / rate_;
    return rounded(product, order);
  }
  [[nodiscard]] bool has_exponential_moment(double rate) const override { return rate < rate_; }
  [[nodiscard]] Tails tails(double x) const override {
    if (shape_ == 1 || x == 0) return tails_of_hazard(rate_ * x);
    const GammaTails wide = gamma_tails(shape_, rate_ * x);
    return {static_cast<double>(wide.below), wide.above};
  }
  // The log density is a (w + 1 - exp(w)).
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return density_measure(
        {shape_ / rate_, [a = shape_](double w) { return a * w * uniform_complement(-w); }});
  }

  [[nodiscard]] std::optional<Gamma> as_gamma() const override { return Gamma{shape_, rate_}; }
  [[nodiscard]] std::optional<std::size_t> phase_count() const override {
    return is_erlang_ ? std::optional(static_cast<std::size_t>(shape_)) : std::nullopt;
  }
  [[nodiscard]] Phases phases() const override {
    if (!is_erlang_) return {};
    Phases series{{{0, 1}}, std::vector<Phase>(static_cast<std::size_t>(shape_))};
    for (std::uint32_t next = 1; next < series.phases.size(); ++next) {
      series.phases[next - 1].moves = {{next, rate_}};
    }
    series.phases.back().exit_rate = rate_;
    return series;
  }

 private:
  double shape_;
  double rate_;
  bool is_erlang_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Exponential& d) { return make_family(Gamma{1, d.rate}); }
std::unique_ptr<Family> make_family(const Erlang& d) {
  return make_family(Gamma{double(d.k), d.rate});
}
std::unique_ptr<Family> make_family(const Gamma& d) {
  return std::make_unique<GammaFamily>(d.shape, d.rate);
}

}  // namespace switchq::analytic
