// Tails and conditional draws, against closed forms.
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "engine/variates.hpp"
#include "sim_testing.hpp"

namespace switchq::sim {
namespace {

struct KnownTail {
  Distribution distribution;
  /// Three rising points, mostly beyond the reach of ordinary draws.
  std::array<double, 3> points;
  std::function<double(double)> survival;
};

std::vector<KnownTail> known_tails() {
  std::vector<double> thousand;
  for (int i = 1; i <= 1000; ++i) thousand.push_back(i);
  const auto two_phases = [](double x) { return (1 + 2 * x) * std::exp(-2 * x); };
  return {
      {Exponential{2}, {30, 30.2, 31}, [](double x) { return std::exp(-2 * x); }},
      {Erlang{2, 2}, {30, 30.2, 31}, two_phases},
      {Erlang{2, 2}, {0.5, 1, 2}, two_phases},
      {PhaseType{{1, 0}, {{-2, 2}, {0, -2}}}, {30, 30.2, 31}, two_phases},
      {Gamma{0.5, 1}, {40, 40.5, 42}, [](double x) { return std::erfc(std::sqrt(x)); }},
      {Uniform{1, 3}, {2.99, 2.993, 2.999}, [](double x) { return (3 - x) / 2; }},
      {Hyperexponential{{0.999, 0.001}, {1, 0.5}},
       {12, 13, 16},
       [](double x) { return 0.999 * std::exp(-x) + 0.001 * std::exp(-x / 2); }},
      {Lognormal{1, 0.5},
       {100, 105, 115},
       [](double x) { return std::erfc((std::log(x) - 1) * std::numbers::sqrt2) / 2; }},
      {Weibull{0.5, 4}, {3600, 3700, 4000}, [](double x) { return std::exp(-std::sqrt(x) / 2); }},
      {Pareto{2, 3}, {1e6, 1.3e6, 3e6}, [](double x) { return 9 / (x * x); }},
      {Discrete{{7, 1, 9, 5}, {3e-9, 1 - 6e-9, 1e-9, 2e-9}},
       {1, 5, 7},
       [](double x) { return x < 5   ? 6e-9
                             : x < 7 ? 4e-9
                                     : 1e-9; }},
      {Normal{1, 2},
       {21, 21.1, 21.5},
       [](double x) { return std::erfc((x - 1) / std::sqrt(8)) / std::erfc(-1 / std::sqrt(8)); }},
      {Triangular{1, 2, 5}, {4.9, 4.93, 4.99}, [](double x) { return (5 - x) * (5 - x) / 12; }},
      {Triangular{1, 4, 5}, {2, 3, 4}, [](double x) { return 1 - (x - 1) * (x - 1) / 12; }},
      {Mixture{{1 - 1e-9, 1e-9}, {Exponential{1}, Deterministic{21}}},
       {20, 20.5, 22},
       [](double x) { return (1 - 1e-9) * std::exp(-x) + (x < 21 ? 1e-9 : 0); }},
      {Empirical{std::make_shared<const std::vector<double>>(thousand)},
       {990, 993, 998},
       [](double x) { return 1 - x / 1000; }},
  };
}

}  // namespace

TEST_CASE("a tail keeps its relative precision far out") {
  for (const auto& [distribution, points, survival] : known_tails()) {
    INFO(to_string(distribution));
    const SharedLaw law = law_of(distribution);
    CHECK(law->survival(-1) == 1);
    for (const double x : points) CHECK_THAT(law->survival(x), WithinRel(survival(x), 1e-10));
  }
}

TEST_CASE("draws between two points follow the conditional distribution") {
  constexpr int draws = 4000;
  for (const auto& [distribution, points, survival] : known_tails()) {
    INFO(to_string(distribution));
    const Model model(Scenario{.classes = {{.arrival_rate = {1}, .service = distribution}}});
    Variates variates(model, {.seed = 1});
    const auto [low, middle, high] = points;
    for (const double at_most : {high, never}) {
      double inside = 0;
      double above_middle = 0;
      for (int i = 0; i < draws; ++i) {
        const double x = variates.draw_between(service_of(0), low, at_most);
        inside += x > low && x <= at_most ? 1 : 0;
        above_middle += x > middle ? 1 : 0;
      }
      const double beyond = at_most == never ? 0 : survival(high);
      CHECK(inside == draws);
      CHECK_THAT(above_middle / draws,
                 WithinAbs((survival(middle) - beyond) / (survival(low) - beyond),
                           4.5 * std::sqrt(0.25 / draws)));
    }
  }
}

}  // namespace switchq::sim
