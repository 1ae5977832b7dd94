// The transforms of single distributions, and of a service that is repeated identically.
#include <array>

#include <switchq/transforms.hpp>

#include "distributions/law.hpp"
#include "support.hpp"

namespace switchq::analytic::transform::test {
namespace {

void check_close(Complex value, double error, Complex exact, double relative_precision) {
  CAPTURE(value, exact);
  CHECK(std::abs(value - exact) <= error + epsilon * std::abs(exact));
  CHECK(error <= relative_precision * std::abs(exact));
}

template <class T>
void check_complement(const Lst<T>& lst, Complex exact) {
  check_close(lst.complement, lst.complement_error, exact, 2e-12);
}

Empirical many_values(std::size_t count) {
  std::vector<double> values;
  values.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    // Heavy-tailed, with ties and zeros.
    values.push_back(std::floor(1e4 * (1 / std::sqrt(1 - double(i) / double(count)) - 1)) / 1e4);
  }
  return {std::make_shared<const std::vector<double>>(std::move(values))};
}

}  // namespace

TEST_CASE("transforms without a closed form match 30-digit quadrature") {
  // 1 - β(s) from mpmath: along a rotated ray for the first four, by E_n for Pareto.
  struct Case {
    Distribution distribution;
    double at_tiny;
    double at_real;
    Complex at_complex;
  };
  const std::vector<Case> cases = {{Lognormal{0.25, 1.5},
                                    3.9550767228463705e-12,
                                    0.58024464054443128,
                                    {0.92984944542478182, 0.20379672543301824}},
                                   {Lognormal{0, 0.125},
                                    1.0078430972059321e-12,
                                    0.50421570999630756,
                                    {1.7179928658212029, 0.096312863594343874}},
                                   {Weibull{0.5, 2},
                                    3.999999999952e-12,
                                    0.5074242402828374,
                                    {0.74829977683596105, 0.17312060924530139}},
                                   {Weibull{3, 1},
                                    8.9297951156879784e-13,
                                    0.45098911487138848,
                                    {1.4187035667661367, 0.2692465682498198}},
                                   {Pareto{0.75, 1},
                                    3.6226099082219086e-9,
                                    0.80465443772079936,
                                    {1.0934858883311181, -0.12687045987484166}},
                                   {Pareto{2, 0.5},
                                    9.9999999999268826e-13,
                                    0.44466135094178388,
                                    {1.29952603136924, 0.48066406696731789}}};
  for (const auto& [distribution, at_tiny, at_real, at_complex] : cases) {
    INFO(to_string(distribution));
    const Law law(distribution);
    check_complement(law.lst(1e-12), at_tiny);
    check_complement(law.lst(0.7), at_real);
    check_complement(law.lst(Complex(0.25, 3)), at_complex);
  }
  check_complement(Law(Pareto{2, 0.5}).lst(Complex(0, 1)),
                   {0.40657622711338201, 0.64879459236143188});
}

TEST_CASE("the quadrature and the closed forms agree") {
  const Distribution distribution = GENERATE(
      as<Distribution>(), Exponential{2}, Erlang{3, 200}, Erlang{100000, 100000}, Gamma{0.05, 1},
      Uniform{0, 1}, Uniform{1, 1.000001}, Hyperexponential{{0.999, 0.001}, {1000, 0.01}},
      Discrete{{0, 0.5, 3}, {0.25, 0.25, 0.5}},
      PhaseType{{0.5, 0.5, 0}, {{-3, 1, 1}, {0, -2, 2}, {0.5, 0, -1}}});
  INFO(to_string(distribution));
  const Law law(distribution);
  for (const Complex s : {Complex(1e-15), Complex(0.3), Complex(40), Complex(0.2, 5)}) {
    CAPTURE(s);
    const Lst<Complex> closed = law.lst(s);
    const Lst<Complex> summed = law.cells().lst(s);
    check_close(summed.complement, summed.complement_error + closed.complement_error,
                closed.complement, 1e-10);
    CHECK(std::abs(summed.value - closed.value) <= summed.value_error + closed.value_error);
    CHECK(std::abs(summed.slope - closed.slope) <= 1e-11 * law.moment(1).value);
  }
  CHECK_THAT(law.lst(1e-15).complement / 1e-15, WithinRel(mean(distribution), 1e-11));
}

TEST_CASE("a million measured values are compressed without loss") {
  const Empirical sample = many_values(1'000'000);
  const Law law(sample);
  for (const Complex s : {Complex(1e-9), Complex(0.5, 7)}) {
    std::complex<long double> sum;
    for (const double value : *sample.values) sum += decay(s * value).complement;
    check_complement(law.lst(s), Complex(sum) / 1e6);
  }
}

TEST_CASE("an identical repetition averages the repeat formula over the service time") {
  // 1 - h_2 from mpmath, with the busy period of the first class in closed form.
  using Values = std::array<Complex, 4>;
  const Values points = {1e-6, 0.5, {0.0625, 0.25}, {0.25, 3}};
  const std::vector<std::pair<std::string, Values>> cases = {
      {"Exp(1)",
       {1.680664609375498e-6,
        0.38619669151953289,
        {0.18593074188718774, 0.2340552645675811},
        {0.87092816862509207, 0.26230247810134308}}},
      {"'U[0.5, 4]'",
       {4.1392277077576644e-6,
        0.72178561699295751,
        {0.5162109033727585, 0.43496564793307995},
        {1.0749628600097356, 0.0065752441289914418}}},
      {"{dist: pareto, shape: 2.5, min: 1}",
       {0.0001037018936980181,
        0.61222010963599513,
        {0.30972034684142243, 0.38376257081176455},
        {1.223213119924756, -0.17101738219501157}}}};
  for (const auto& [service, exact] : cases) {
    INFO(service);
    Transforms transforms(scenario_of(
        "{preemption: {service: repeat_identical}, classes: [{arrival_rate: 0.3, service: Exp(2)}, "
        "{arrival_rate: 0.1, service: " +
        service + "}]}"));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const TransformValue cycle = transforms.at(points[i])[1].service_cycle;
      check_close(cycle.complement, cycle.error_estimate, exact[i], 1e-12);
    }
  }
}

}  // namespace switchq::analytic::transform::test
