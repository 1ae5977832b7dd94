// The transforms of single distributions, and of a service that is repeated identically.
#include <array>
#include <numbers>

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
      Discrete{{0, 0.5, 3}, {0.25, 0.25, 0.5}}, Triangular{0, 0, 2}, Triangular{1, 1.5, 4},
      Triangular{0, 0.125, 0.125},
      PhaseType{{0.5, 0.5, 0}, {{-3, 1, 1}, {0, -2, 2}, {0.5, 0, -1}}});
  INFO(to_string(distribution));
  const Law law(distribution);
  for (const Complex s : {Complex(1e-15), Complex(0.3), Complex(40), Complex(0.2, 5)}) {
    CAPTURE(s);
    const Lst<Complex> closed = law.lst(s);
    Lst<Complex> summed{0};
    for (std::size_t i = 0; i < law.parts().size(); ++i) {
      add_part(summed, law.parts()[i].probability, law.panels(i).lst(s));
    }
    check_close(summed.complement, summed.complement_error + closed.complement_error,
                closed.complement, 1e-10);
    CHECK(std::abs(summed.value - closed.value) <= summed.value_error + closed.value_error);
    CHECK(std::abs(summed.slope - closed.slope) <= 1e-11 * law.moment(1).value);
  }
  CHECK_THAT(law.lst(1e-15).complement / 1e-15, WithinRel(mean(distribution), 1e-11));
}

TEST_CASE("a normal time has the transform and the moments of its closed forms") {
  const Normal normal = GENERATE(Normal{1, 0.5}, Normal{0, 2}, Normal{-1, 1}, Normal{5, 0.001});
  CAPTURE(normal.mu, normal.sigma);
  const long double mu = normal.mu;
  const long double sigma = normal.sigma;
  const auto positive = [&](long double centre) {
    return std::erfc(-centre / sigma / std::sqrt(2.0L));
  };
  const Law law(normal);
  for (const double s : {0.7, -0.7, 3.0}) {
    const auto exact = static_cast<double>(std::exp(s * (s * sigma * sigma / 2 - mu)) *
                                           positive(mu - s * sigma * sigma) / positive(mu));
    const Lst<double> lst = law.lst(s);
    check_close(lst.value, lst.value_error, exact, 2e-12);
  }
  const long double first = mu + sigma * std::sqrt(2 / std::numbers::pi_v<long double>) *
                                     std::exp(-mu * mu / (2 * sigma * sigma)) / positive(mu);
  check_close(law.moment(1).value, law.moment(1).error, double(first), 1e-14);
  check_close(law.moment(2).value, law.moment(2).error, double(mu * first + sigma * sigma), 1e-14);
}

TEST_CASE("tails, partial means and quadrature rules of every family fit together") {
  const Distribution distribution = GENERATE(
      as<Distribution>(), Exponential{2}, Gamma{0.3, 1}, Uniform{0.5, 3}, Triangular{0, 0.5, 3},
      Normal{1, 2}, Normal{-30, 1}, Lognormal{0, 1}, Weibull{0.7, 1}, Pareto{3, 0.5},
      PhaseType{{1, 0}, {{-3, 2}, {1, -2}}}, many_values(20'000),
      Mixture{{0.25, 0.75},
              {Deterministic{1}, Mixture{{0.5, 0.5}, {Erlang{2, 1}, Normal{2, 0.1}}}}});
  const std::optional<std::size_t> order = GENERATE(std::optional<std::size_t>(), 12);
  CAPTURE(to_string(distribution), order.value_or(0));
  const double horizon = 1.37 * mean(distribution);
  const QuadratureRule rule = quadrature_rule(
      distribution, horizon, [](double) { return 0.5; }, order);
  double probability = 0;
  double partial_mean = 0;
  for (const Atom& node : rule.nodes) {
    REQUIRE(node.probability > 0);
    probability += node.probability;
    partial_mean += node.probability * node.value;
  }
  const Tails tails = tails_at(distribution, horizon);
  CHECK_THAT(probability, WithinRel(tails.below, 1e-11));
  CHECK_THAT(rule.beyond, WithinRel(tails.above, 1e-11));
  CHECK_THAT(partial_mean + mean_beyond(distribution, horizon),
             WithinRel(mean(distribution), 1e-9));
  CHECK_THAT(moment(distribution, 1), WithinRel(mean(distribution), 1e-9));
}

TEST_CASE("a mixture has atoms or phases if all of its parts have") {
  const Mixture of_atoms{{0.5, 0.5}, {Deterministic{2}, Discrete{{2, 1}, {0.5, 0.5}}}};
  const std::vector<Atom> atoms = atoms_of(of_atoms);
  REQUIRE(atoms.size() == 2);
  CHECK((atoms[0].value == 1 && atoms[0].probability == 0.25 && atoms[1].probability == 0.75));

  const Mixture of_phases{{0.25, 0.75}, {Exponential{1}, Erlang{2, 3}}};
  const Phases walk = phases_of(of_phases);
  REQUIRE(phase_count(of_phases) == 3U);
  CHECK((walk.start[1].phase == 1 && walk.start[1].weight == 0.75));
  CHECK((walk.phases[1].moves.at(0).phase == 2 && walk.phases[2].exit_rate == 3));
  CHECK(exponential_rate(Mixture{{0.5, 0.5}, {Exponential{2}, Weibull{1, 0.5}}}) == 2);

  const Mixture of_both{{0.25, 0.75}, {Deterministic{0}, Exponential{1}}};
  CHECK(atoms_of(of_both).empty());
  CHECK_FALSE(phase_count(of_both));
  CHECK(share_of_zeros(of_both) == 0.25);
  CHECK_THAT(mean_beyond(of_both, 100), WithinRel(0.75 * 101 * std::exp(-100), 1e-12));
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
