#include <array>
#include <numbers>

#include "random/sampler.hpp"
#include "sim_testing.hpp"

namespace switchq::sim {
namespace {

std::vector<double> draw(const Sampler& sampler, std::size_t count) {
  Stream stream({.seed = 7});
  std::vector<double> values(count);
  sampler(stream, values);
  return values;
}

/// Everything that the kernels give for one fixed input.
std::vector<double> fingerprint(const Kernels& run) {
  Stream stream({.seed = 3});
  std::vector<double> values(256);
  run.uniforms(stream.lanes(), values.data(), 64);
  run.erlangs(stream.lanes(), 3, 0.7, &values[64], 192);
  run.take_logs(&values[128], 128);
  run.take_exps(&values[128], 128, 0.3, -1);
  const std::array bounds = {0.2, values[3], 0.7};
  run.take_ranks(values.data(), 32, bounds.data(), bounds.size());
  for (const std::size_t size : {1, 8, 13, 255}) {
    values.push_back(run.discounted_sum(values.data(), size, 1.7));
    values.push_back(run.count_at_most(values.data(), size, 0.5));
    values.push_back(run.power_sums(values.data(), size).second);
  }
  return values;
}

TEST_CASE("every instruction set gives the same bits") {
  const std::vector<double> expected = fingerprint(baseline_kernels);
  CHECK(fingerprint(kernels()) == expected);
  for (const auto instructions : {InstructionSet::avx2, InstructionSet::avx512}) {
    if (const Kernels* run = kernels_for(instructions)) CHECK(fingerprint(*run) == expected);
  }
}

TEST_CASE("the vector logarithm and exponential match the C library") {
  for (const double x : {1e-300, 0x1p-53, 0.1, 0.7071, 0.7072, 1 - 0x1p-53, 1.41, 1.42, 37.0}) {
    std::vector<double> values(8, x);
    kernels().take_logs(values.data(), 8);
    CHECK_THAT(values[5], WithinRel(std::log(x), 1e-15));
  }
  for (int step = 0; step <= 2000; ++step) {
    const double x = step / 100.0;
    const std::vector<double> values(8, x);
    CHECK_THAT(kernels().discounted_sum(values.data(), 3, 1),
               WithinRel(3 * std::exp(-x), 1.5e-15 + 3e-16 * x));
  }
}

TEST_CASE("each lane is a xoshiro256++ generator") {
  // From the state (1, 2, 3, 4), the outputs are rotl(1 + 4, 23) + 1 and, after one step to
  // (7, 0, 262146, 6 << 45), rotl(7 + (6 << 45), 23) + 7.
  LaneGenerators generators{};
  for (std::uint64_t word = 0; word < 4; ++word) generators.words[word][6] = word + 1;
  std::vector<double> values(16);
  kernels().uniforms(generators, values.data(), 16);
  CHECK(std::floor(values[6] * 0x1p52) == (41943041 >> 12));
  CHECK(std::floor(values[14] * 0x1p52) == (58720359 >> 12));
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
      {Empirical{measured}, 2, 0.75}};
  constexpr std::size_t count = 200'000;
  for (const Case& c : cases) {
    INFO(to_string(c.distribution));
    const auto below = std::ranges::count_if(draw(make_sampler(c.distribution), count),
                                             [&](double x) { return x <= c.x; });
    CHECK_THAT(static_cast<double>(below) / count,
               WithinAbs(c.below, 4 * std::sqrt(c.below * (1 - c.below) / count)));
  }
}

}  // namespace
}  // namespace switchq::sim
