// Variates and moments, against closed forms.
#include <array>
#include <numbers>

#include "distributions/law.hpp"
#include "distributions/length_bias.hpp"
#include "distributions/times_in_phases.hpp"
#include "sim_testing.hpp"

namespace switchq::sim {
namespace {

std::vector<double> draw(const Distribution& distribution, std::size_t count) {
  Stream stream(StreamKey{.seed = 7});
  std::vector<double> values(count);
  law_of(distribution)->draw(stream, values);
  return values;
}

TEST_CASE("a stream is a xoshiro256++ generator") {
  // From the state (1, 2, 3, 4), the outputs are rotl(1 + 4, 23) + 1 and, after one step to
  // (7, 0, 262146, 6 << 45), rotl(7 + (6 << 45), 23) + 7.
  Stream stream(GeneratorState{1, 2, 3, 4});
  CHECK(stream() == (41943041 >> 3));
  CHECK(stream() == (58720359 >> 3));
}

TEST_CASE("every part of a key changes the stream") {
  const auto first = [](const StreamKey& key) { return Stream(key)(); };
  CHECK(first({.seed = 1}) == first({.seed = 1}));
  CHECK(first({.seed = 1}) != first({.seed = (1ULL << 32) + 1}));
  CHECK(first({.seed = 1}) != first({.seed = 1, .point = 1}));
  CHECK(first({.seed = 1}) != first({.seed = 1, .purpose = Purpose::pilot}));
  CHECK(first({.seed = 1}) != first({.seed = 1, .block = 1}));
}

TEST_CASE("samples follow their distribution functions") {
  struct Case {
    Distribution distribution;
    double x;
    double below;
  };
  const auto measured =
      std::make_shared<const std::vector<double>>(std::vector{1.0, 2.0, 2.0, 9.0});
  const double e = std::numbers::e;
  double poisson_below_25 = 0;
  for (int n = 0; n < 25; ++n)
    poisson_below_25 += std::exp(n * std::log(24) - 24 - std::lgamma(n + 1));
  const std::vector<Case> cases = {
      {Exponential{2}, 0.5, 1 - 1 / e},
      {Exponential{2}, 3, 1 - std::exp(-6)},
      {Erlang{3, 2}, 1, 1 - 5 / (e * e)},
      {Erlang{25, 2}, 12, 1 - poisson_below_25},
      {Gamma{0.5, 2}, 0.5, std::erf(1)},
      {Gamma{1.5, 2}, 0.5, std::erf(1) - 2 / (e * std::sqrt(std::numbers::pi))},
      {Uniform{1, 5}, 2, 0.25},
      {Hyperexponential{{0.2, 0.8}, {1, 4}}, 1, 1 - 0.2 / e - 0.8 * std::exp(-4)},
      {Discrete{{1, 2, 3, 4, 5}, {0.1, 0, 0.3, 0.4, 0.2}}, 2.5, 0.1},
      {Discrete{{1, 2, 3, 4, 5}, {0.1, 0, 0.3, 0.4, 0.2}}, 4, 0.8},
      {Discrete{{1, 2, 3, 4, 5, 6, 7, 8, 9}, {0.1, 0, 0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}}, 3, 0.4},
      {Lognormal{1, 0.5}, std::exp(1.5), (1 + std::erf(1 / std::numbers::sqrt2)) / 2},
      {Weibull{0.5, 2}, 8, 1 - 1 / (e * e)},
      {Pareto{3, 2}, 4, 0.875},
      {PhaseType{{0.5, 0.5}, {{-1, 1}, {0, -1}}}, 1, 1 - 1.5 / e},
      {Normal{0, 2}, 2, std::erf(1 / std::numbers::sqrt2)},
      {Normal{1, 1}, 1, 1 - 1 / std::erfc(-1 / std::numbers::sqrt2)},
      {Normal{-6, 2}, 0.5, 1 - std::erfc(3.25 / std::sqrt(2)) / std::erfc(3 / std::sqrt(2))},
      {Triangular{1, 2, 5}, 1.5, 0.0625},
      {Triangular{1, 2, 5}, 4, 11.0 / 12},
      {Triangular{1, 1, 3}, 2, 0.75},
      {Triangular{1, 3, 3}, 2, 0.25},
      {Mixture{{0.25, 0.75}, {Deterministic{3}, Uniform{0, 4}}}, 3, 0.25 + 0.75 * 0.75},
      {Empirical{measured}, 2, 0.75}};
  constexpr std::size_t count = 200'000;
  for (const Case& c : cases) {
    INFO(to_string(c.distribution));
    const auto below =
        std::ranges::count_if(draw(c.distribution, count), [&](double x) { return x <= c.x; });
    CHECK_THAT(static_cast<double>(below) / count,
               WithinAbs(c.below, 4 * std::sqrt(c.below * (1 - c.below) / count)));
  }
}

TEST_CASE("moments match their closed forms") {
  struct Case {
    Distribution distribution;
    int order;
    double moment;
  };
  const std::vector<Case> cases = {
      {Exponential{2}, 4, 24.0 / 16},
      {Erlang{3, 2}, 2, 3},
      {Uniform{1, 3}, 3, 10},
      {Hyperexponential{{0.2, 0.8}, {1, 4}}, 2, 0.5},
      {Discrete{{1, 3}, {0.75, 0.25}}, 2, 3},
      {Lognormal{1, 0.5}, 2, std::exp(2.5)},
      {Weibull{0.5, 2}, 2, 96},
      {Pareto{3, 2}, 2, 12},
      // Half of an exponential and half of an Erlang-2, both of rate 1.
      {PhaseType{{0.5, 0.5}, {{-1, 1}, {0, -1}}}, 3, (6 + 24) / 2.0},
      // A chain that goes round is exponential if every phase ends at one rate.
      {PhaseType{{0.3, 0.7, 0}, {{-5, 1, 2}, {4, -6, 0}, {1, 1, -4}}}, 3, 0.75},
      {Normal{0, 2}, 3, 16 * std::sqrt(2 / std::numbers::pi)},
      {Normal{50, 2}, 4, 6250000 + 6 * 2500 * 4 + 3 * 16},
      // 1 − a (h − a), with the normal hazard h = 3.2830986549304365 at a = 3.
      {Normal{-3, 1}, 2, 1 - 3 * 0.2830986549304365},
      // The variance is (1 + 4 + 25 − 2 − 5 − 10) / 18.
      {Triangular{1, 2, 5}, 2, 13.0 / 18 + 64.0 / 9},
      {Mixture{{0.25, 0.75}, {Deterministic{2}, Exponential{1}}}, 2, 2.5}};
  for (const Case& c : cases) {
    INFO(to_string(c.distribution));
    CHECK_THAT(raw_moment(c.distribution, c.order), WithinRel(c.moment, 1e-12));
  }
  CHECK(std::isinf(raw_moment(Mixture{{0.5, 0.5}, {Exponential{1}, Pareto{2, 1}}}, 2)));
  CHECK(tail_decay_rate(Mixture{{0.5, 0.5}, {Exponential{3}, Erlang{2, 2}}}) == 2);
}

TEST_CASE("a seldom phase keeps its digits") {
  // A birth-and-death chain, whose shares fall by 1e-12 at each step.
  const std::vector<double> shares =
      stationary_phases(Rates{{-1e-12, 1e-12, 0}, {1, -1 - 1e-12, 1e-12}, {0, 1, -1}});
  CHECK_THAT(shares[2], WithinRel(1e-24 / (1 + 1e-12), 1e-14));
}

TEST_CASE("the gap around a random instant is biased by its length") {
  struct Case {
    Distribution gap;
    double x;
    /// E[X; X ≤ x] ÷ E X.
    double below;
  };
  const std::vector<Case> cases = {{Exponential{1}, 1, 1 - 2 / std::numbers::e},
                                   {Uniform{0, 2}, 1, 0.25},
                                   {Pareto{1.5, 1}, 100, 0.9},
                                   {Discrete{{0, 1, 1e6}, {0.5, 0.5 - 1e-6, 1e-6}}, 1, 1 / 3.0}};
  constexpr int count = 20'000;
  const std::vector<double> uniforms = draw(Uniform{0, 1}, std::size_t{10} * count);
  for (const Case& c : cases) {
    INFO(to_string(c.gap));
    const LengthBiased biased(law_of(c.gap));
    std::size_t used = 0;
    double below = 0;
    for (int i = 0; i < count; ++i) {
      below += biased.draw([&] { return uniforms.at(used++); }) <= c.x ? 1 : 0;
    }
    CHECK_THAT(below / count, WithinAbs(c.below, 4 * std::sqrt(c.below * (1 - c.below) / count)));
  }
}

}  // namespace
}  // namespace switchq::sim
