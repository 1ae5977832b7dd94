#include <switchq/kendall.hpp>

#include <cmath>

#include <switchq/scenario.hpp>

#include "testing.hpp"

namespace switchq::analytic::transform::test {
namespace {

/// 1 - π(s) of M/M/1 with service rate 1.
double exponential_root(long double rate, long double s) {
  const long double slack = s + (1 - rate);
  const long double radical = std::sqrt(slack * slack + 4 * rate * s);
  return static_cast<double>(slack > 0 ? 2 * s / (slack + radical)
                                       : (radical - slack) / (2 * rate));
}

void check_root(const KendallRoot& root, double exact, double precision) {
  CHECK_THAT(root.complement, WithinAbs(exact, root.error_estimate));
  CHECK(root.error_estimate <= precision);
}

}  // namespace

TEST_CASE("Newton's method keeps relative accuracy at any load and any s") {
  const double rate = GENERATE(1e-6, 0.5, 0.9990234375, 1.0, 1.0009765625, 2.0, 1e6);
  const double s = GENERATE(0.0, 1e-300, 1e-20, 1e-9, 1e-4, 2.0, 1e9);
  CAPTURE(rate, s);
  const KendallRoot root = KendallEquation(rate, Exponential{1}).newton(s);
  const double exact = exponential_root(rate, s);
  CHECK_THAT(root.complement, WithinRel(exact, 1e-11));
  check_root(root, exact, 1e-14);
}

TEST_CASE("Newton's root lies in the guaranteed bracket, after a few evaluations") {
  const Distribution service =
      GENERATE(as<Distribution>(), Deterministic{1}, Uniform{0, 2}, Erlang{3, 3}, Gamma{0.1, 0.1},
               Lognormal{-0.5, 1}, Pareto{1.5, 1.0 / 3}, Pareto{0.5, 1});
  const double rate = GENERATE(0.5, 1.0, 3.0);
  const double s = GENERATE(0.0, 1e-4, 2.0);
  CAPTURE(to_string(service), rate, s);
  KendallEquation equation(rate, service);
  const KendallRoot root = equation.newton(s);
  check_root(equation.two_sided(s, 1e-10), root.complement, 1.01e-10);
  CHECK(root.evaluations <= 12);
}

TEST_CASE("the plain iteration's error can be far above its last step, and its estimate says so") {
  const double exact = exponential_root(1, 1e-6);
  const KendallRoot root = KendallEquation(1, Exponential{1}).plain(1e-6, 1e-9);
  CHECK(std::abs(root.complement - exact) > 1e-7);
  check_root(root, exact, 2e-6);
}

TEST_CASE("at s = 0 every iteration finds the smallest root") {
  const double rate = GENERATE(0.5, 1.0, 2.0);
  KendallEquation equation(rate, Exponential{1});
  const double exact = rate > 1 ? 0.5 : 0;
  check_root(equation.plain(0, 1e-12), exact, 1e-11);
  check_root(equation.two_sided(0, 1e-12), exact, 1.01e-12);
}

TEST_CASE("a warm start keeps the bracket and saves evaluations") {
  const double rate = GENERATE(0.9, 2.0);
  KendallEquation equation(rate, Exponential{1});
  std::vector<double> grid;
  for (int i = 0; i <= 100; ++i) grid.push_back(i * (0.01 + i * 1e-4));
  const std::vector<KendallRoot> roots = equation.along_grid(grid, 1e-8);
  long warm = 0;
  long cold = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    check_root(roots[i], exponential_root(rate, grid[i]), 1.01e-8);
    warm += roots[i].evaluations;
    cold += equation.two_sided(grid[i], 1e-8).evaluations;
  }
  CHECK(10 * warm < 9 * cold);
}

TEST_CASE("an extrapolated start finds the same roots in fewer evaluations") {
  const double rate = GENERATE(0.9, 2.0);
  KendallEquation equation(rate, Exponential{1});
  std::vector<double> grid;
  for (int i = 0; i <= 100; ++i) grid.push_back(i * (0.01 + i * 1e-4));
  const std::vector<KendallRoot> roots = equation.extrapolated(grid, 1e-8);
  long warm = 0;
  long cold = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    check_root(roots[i], exponential_root(rate, grid[i]), 2e-7);
    warm += roots[i].evaluations;
    cold += equation.plain(grid[i], 1e-8).evaluations;
  }
  CHECK(10 * warm < 8 * cold);
}

TEST_CASE("Kendall's equation refuses bad arguments") {
  CHECK_THROWS_AS(KendallEquation(-1, Exponential{1}), InputError);
  CHECK_THROWS_AS(KendallEquation(1, Exponential{0}), InputError);
  KendallEquation equation(1, Exponential{1});
  CHECK_THROWS_AS(equation.newton(-1), InputError);
  CHECK_THROWS_AS(equation.plain(1, std::nan("")), InputError);
  CHECK_THROWS_AS(equation.extrapolated({2, 1}, 1e-6), InputError);
  CHECK_THROWS_AS(equation.along_grid({2, 1}, 1e-6), InputError);
}

}  // namespace switchq::analytic::transform::test
