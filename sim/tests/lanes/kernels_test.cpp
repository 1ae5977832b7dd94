#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <vector>

#include "lanes/lane_sampler.hpp"
#include "lanes_testing.hpp"
#include "measure/log_bins.hpp"

namespace switchq::sim {
namespace {

/// Everything that the kernels give for one fixed input.
std::vector<double> fingerprint(InstructionSet instructions) {
  LaneStream stream({.seed = 3}, instructions);
  const Kernels& run = stream.run;
  std::vector<double> values(1024);
  run.uniforms(stream.generators, values.data(), 64);
  run.erlangs(stream.generators, 3, 0.7, &values[64], 448);
  run.erlangs(stream.generators, 1, 2, &values[512], 312);
  run.normals(stream.generators, &values[824], 200);
  run.take_logs(&values[128], 128);
  run.take_exps(&values[128], 128, 0.3, -1);
  const std::array outcomes = {4.0, 5.0, 6.0};
  const std::array shares = {0.2, 0.7, 1.0};
  run.choices(stream.generators, outcomes.data(), shares.data(), 3, values.data(), 40);

  const LogBins bins(1, 2);
  std::vector<double> sums(3 + bins.size());
  const std::array points = {0.3, 0.9, 1.7};
  for (const std::size_t size : {1, 8, 13, 777}) {
    run.add_discounted_sums(values.data(), size, points.data(), 3, 1, sums.data());
    run.count_in_bins(values.data(), size, bins.as_bits(), 1, &sums[3]);
    sums.push_back(run.count_at_most(values.data(), size, 0.5));
    sums.push_back(run.power_sums(values.data(), size).second);
  }
  values.insert(values.end(), sums.begin(), sums.end());
  return values;
}

std::vector<double> draw_in_lanes(const Distribution& distribution, std::size_t batches) {
  constexpr std::size_t batch_size = 512;
  LaneStream stream({.seed = 7}, instruction_set());
  const LaneSampler sampler = lane_sampler(distribution);
  std::vector<double> values(batches * batch_size);
  for (std::size_t i = 0; i < batches; ++i) sampler(stream, {&values[i * batch_size], batch_size});
  return values;
}

void check_share(double hits, double trials, double chance) {
  CHECK_THAT(hits / trials, WithinAbs(chance, 4 * std::sqrt(chance * (1 - chance) / trials)));
}

TEST_CASE("the kernels give the same bits with every instruction set") {
  const std::vector<double> expected = fingerprint(InstructionSet::portable);
  for (const InstructionSet each : instruction_sets_here()) CHECK(fingerprint(each) == expected);
}

TEST_CASE("the vector logarithm matches the C library") {
  for (const double x : {1e-300, 0x1p-53, 0.1, 0.7071, 0.7072, 1 - 0x1p-53, 1.41, 1.42, 37.0}) {
    std::vector<double> values(8, x);
    kernels().take_logs(values.data(), 8);
    CHECK_THAT(values[5], WithinRel(std::log(x), 1e-13));
  }
}

TEST_CASE("discounted sums match the C library, at points that are multiples of others too") {
  const std::array points = {0.01, 0.05, 0.2, 0.6, 0.7, 1.4};
  for (const double x : {0.0, 1e-9, 0.3, 7.0, 55.5, 400.0}) {
    const std::vector<double> values(520, x);
    std::array<double, points.size()> sums{};
    kernels().add_discounted_sums(values.data(), 515, points.data(), points.size(), 2, sums.data());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double exponent = points[i] * x;
      CHECK_THAT(sums[i], WithinRel(2 * 515 * std::exp(-exponent), 3e-14 + 1e-15 * exponent));
    }
  }
}

TEST_CASE("each value is counted in the bin whose edges enclose it") {
  const LogBins bins(3, 5);
  for (const double x : {0.0, 1e-30, 0.01, 3.0, 3.1, 1e6, 1e300}) {
    const std::vector<double> values(8, x);
    std::vector<double> counts(bins.size());
    kernels().count_in_bins(values.data(), 3, bins.as_bits(), 2, counts.data());
    const std::size_t bin = std::ranges::find(counts, 6.0) - counts.begin();
    REQUIRE(bin < bins.size());
    CHECK(bins.lower_edge(bin) <= x);
    CHECK((bin + 1 == bins.size() || x < bins.lower_edge(bin + 1)));
  }
}

TEST_CASE("each lane is a xoshiro256+ generator") {
  // In units of 2^12 the state is (1, 2, 3, 4), and gives 1 + 4. One step leads to (7, 0, 262146,
  // 6 × 2^45), and the next to 7 + 6 × 2^45 in the first word and 6 × 2^45 rotated by 45 in the
  // last.
  LaneGenerators generators{};
  for (std::uint64_t word = 0; word < 4; ++word) generators.words[word][6] = (word + 1) << 12;
  std::vector<double> values(24);
  kernels().uniforms(generators, values.data(), 24);
  CHECK(std::floor(values[6] * 0x1p52) == 5);
  CHECK(std::floor(values[14] * 0x1p52) == 7 + 6 * 0x1p45);
  CHECK(std::floor(values[22] * 0x1p52) == 7 + 6 * 0x1p45 + 6 * 0x1p26);
}

TEST_CASE("the two exponentials that share a logarithm are independent") {
  const std::vector<double> values = draw_in_lanes(Exponential{1}, 800);
  double both_above = 0;
  double one_far_above = 0;
  for (std::size_t batch = 0; batch < values.size(); batch += 512) {
    for (std::size_t i = batch; i < batch + 256; ++i) {
      both_above += values[i] > 1 && values[i + 256] > 1 ? 1 : 0;
      one_far_above += values[i] < 0.5 && values[i + 256] > 3 ? 1 : 0;
    }
  }
  check_share(both_above, 800 * 256, std::exp(-2));
  check_share(one_far_above, 800 * 256, -std::expm1(-0.5) * std::exp(-3));
}

TEST_CASE("the lanes' samples follow their distribution functions") {
  struct Case {
    Distribution distribution;
    double x;
    double below;
  };
  const auto measured =
      std::make_shared<const std::vector<double>>(std::vector{1.0, 2.0, 2.0, 9.0});
  const double e = std::numbers::e;
  const double root_pi = std::sqrt(std::numbers::pi);
  const auto normal_below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  double poisson_below_25 = 0;
  for (int n = 0; n < 25; ++n) {
    poisson_below_25 += std::exp(n * std::log(24) - 24 - std::lgamma(n + 1));
  }
  const Discrete five{{1, 2, 3, 4, 5}, {0.1, 0, 0.3, 0.4, 0.2}};
  const std::vector<Case> cases = {
      {Deterministic{2}, 2, 1},
      {Exponential{2}, 0.005, -std::expm1(-0.01)},
      {Exponential{2}, 0.5, 1 - 1 / e},
      {Exponential{2}, 3, 1 - std::exp(-6)},
      {Erlang{3, 2}, 1, 1 - 5 / (e * e)},
      {Erlang{25, 2}, 12, 1 - poisson_below_25},
      {Gamma{0.5, 2}, 0.5, std::erf(1)},
      {Gamma{0.5, 2}, 0.00005, std::erf(0.01)},
      {Gamma{1.5, 2}, 0.5, std::erf(1) - 2 / (e * root_pi)},
      {Gamma{1.5, 2}, 2, std::erf(2) - 4 * std::exp(-4) / root_pi},
      {Uniform{1, 5}, 2, 0.25},
      {Hyperexponential{{0.2, 0.8}, {1, 4}}, 1, 1 - 0.2 / e - 0.8 * std::exp(-4)},
      {five, 2.5, 0.1},
      {five, 4, 0.8},
      {Lognormal{1, 0.5}, std::exp(1.5), normal_below(1)},
      {Lognormal{1, 0.5}, std::exp(-0.5), normal_below(-3)},
      {Weibull{0.5, 2}, 8, 1 - 1 / (e * e)},
      {Pareto{3, 2}, 4, 0.875},
      {PhaseType{{0.5, 0.5}, {{-1, 1}, {0, -1}}}, 1, 1 - 1.5 / e},
      {Empirical{measured}, 2, 0.75},
      {Normal{1, 1}, 1, 1 - 0.5 / normal_below(1)},
      {Triangular{0, 1, 4}, 2, 2. / 3},
      {Mixture{{0.3, 0.7}, {Deterministic{1}, Uniform{0, 4}}}, 2, 0.65}};
  for (const Case& each : cases) {
    INFO(to_string(each.distribution) << " at " << each.x);
    const std::vector<double> values = draw_in_lanes(each.distribution, 400);
    double below = 0;
    for (const double x : values) below += x <= each.x ? 1 : 0;
    check_share(below, static_cast<double>(values.size()), each.below);
  }
}

}  // namespace
}  // namespace switchq::sim
