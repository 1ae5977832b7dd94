// The transforms of whole systems: the trees against nested iteration, the tables against the
// trees.
#include <switchq/transforms.hpp>

#include "nested_iteration.hpp"
#include "support.hpp"
#include "transform/levels/complex_solver.hpp"
#include "transform/levels/system.hpp"

namespace switchq::analytic::transform::test {
namespace {

/// Classes of every load from 1 down to 1 / `spread` of the first's, with the same total.
Scenario many_classes(std::size_t count, double load, double spread = 1) {
  Scenario scenario;
  for (std::size_t k = 0; k < count; ++k) {
    const double scale = std::pow(spread, double(k * 7 % count) / double(count));
    scenario.classes.push_back({.arrival_rate = {load / double(count) * scale},
                                .service = Erlang{int(k % 3) + 1, double(k % 3 + 1) * scale},
                                .switchover = Exponential{10 * spread}});
  }
  return resolve(scenario);
}

template <class T>
void check_same(const Tangent<T>& table, const Tangent<T>& tree) {
  CAPTURE(table.value, tree.value);
  CHECK(std::abs(table.value - tree.value) <= table.error + tree.error);
}

}  // namespace

TEST_CASE("the transforms match nested iteration in extended precision") {
  using Wide = std::complex<long double>;
  Scenario scenario = scenario_of(R"(classes:
    - {arrival_rate: 0.25, service: 'U[0.25, 1]', switchover: 0.125}
    - {arrival_rate: 0.25, service: 0.75, switchover: 'Er(2, 8)'}
    - {arrival_rate: 0.125, service: 'Er(3, 2)', switchover: 'U[0, 0.5]'})");
  scenario.preemption = {GENERATE(SwitchRule::resume, SwitchRule::repeat),
                         GENERATE(ServiceRule::resume, ServiceRule::repeat, ServiceRule::loss)};
  scenario.classes[2].arrival_rate = {GENERATE(0.125, 4.0)};
  Transforms transforms(scenario);
  baseline::NestedIteration<Wide> oracle(scenario, 1e-18);
  for (const Complex s : {Complex(0.5), Complex(0.25, 2), Complex(0, 3)}) {
    CAPTURE(s);
    const ClassTransforms found = transforms.at(s)[2];
    const auto exact = oracle.at(2, s);
    const auto check = [](const TransformValue& value, Wide right) {
      CHECK(std::abs(Wide(value.complement) - (1.0L - right)) <= value.error_estimate);
      CHECK(value.error_estimate < 1e-12);
    };
    check(found.service_cycle, exact.service_cycle);
    check(found.switch_cycle, exact.switch_cycle);
    check(found.class_period, exact.class_period);
    check(found.busy_period.value_or(TransformValue{}), exact.busy_period);
  }
}

TEST_CASE("tables give what the whole tree gives") {
  const double load = GENERATE(0.4, 0.9, 3.0);
  const double spread = GENERATE(1.0, 1e3);
  CAPTURE(load, spread);
  System system(many_classes(9, load, spread));

  RealSolver real_tables(system.levels(), system.work(), 0);
  RealSolver real_tree(system.levels(), system.work(), infinity);
  for (const double s : {0.0, 1e-20, 1e-3, 1.0, 1e6}) {
    CAPTURE(s);
    const Tangent<double> tabulated = real_tables.solve(9, s).delay;
    check_same(tabulated, real_tree.solve(9, s).delay);
    CHECK(tabulated.error <= 1e-10 * tabulated.value);
  }

  ComplexSolver tables(system.levels(), system.work(), 1e-9);
  ComplexSolver tree(system.levels(), system.work(), infinity);
  for (const Complex s : {Complex(2, 30), Complex(0.1, 0.1), Complex(0, 0.5)}) {
    CAPTURE(s);
    tables.focus({s});
    tree.focus({s});
    const Tangent<Complex> tabulated = tables.solve(9, s).delay;
    check_same(tabulated, tree.solve(9, s).delay);
    CHECK(tabulated.error <= 1e-10 * system.total_rate());
  }
}

TEST_CASE("64 classes keep ten digits, stable or not") {
  const double load = GENERATE(0.6, 2.0);
  Transforms transforms(many_classes(64, load));
  // The real and the complex tables have nothing in common.
  const auto real = transforms.at(0.1);
  const auto complex = transforms.at({0.1, 1e-30});
  for (std::size_t k = 0; k < real.size(); ++k) {
    const TransformValue first = real[k].busy_period.value_or(TransformValue{});
    const TransformValue second = complex[k].busy_period.value_or(TransformValue{1});
    CHECK(std::abs(first.complement - second.complement) <=
          first.error_estimate + second.error_estimate);
    CHECK(first.error_estimate + second.error_estimate < 1e-10);
  }
}

TEST_CASE("tables on different discs agree within their errors after 64 levels") {
  System system(many_classes(64, 0.8));
  ComplexSolver solver(system.levels(), system.work());
  for (const Complex s : {Complex(0.5, 1), Complex(3, 10), Complex(3, 40)}) {
    solver.focus({s});
    const Tangent<Complex> narrow = solver.solve(64, s).delay;
    solver.focus({s + 0.25, 0.5});
    check_same(narrow, solver.solve(64, s).delay);
    CHECK(narrow.error < 1e-12);
  }
}

TEST_CASE("an overload too slight for a double leaves the busy period proper") {
  Transforms transforms(scenario_of(R"({preemption: {service: repeat_identical}, classes: [
    {arrival_rate: 0.25, service: Exp(1)},
    {arrival_rate: 1, service: {dist: lognormal, mean: 0.25, sd: 0.001}}]})"));
  const TransformValue period = transforms.at(0)[1].class_period;
  CHECK(std::abs(period.complement) + period.error_estimate < 1e-15);
}

TEST_CASE("without switchovers, resumed classes have the busy period of their pooled work") {
  Scenario scenario;
  const double rate = GENERATE(1.0 / 128, 1.0 / 64, 1.0 / 16);
  scenario.classes.assign(64, {.arrival_rate = {rate}, .service = Exponential{1}});
  Transforms transforms(scenario);
  for (const double s : {0.0, 1e-100, 1e-12, 1.0}) {
    CAPTURE(rate, s);
    // The root of λy² + (s + 1 - λ) y - s = 0, for y = 1 - π.
    const double total = 64 * rate;
    const double slack = s + (1 - total);
    const double radical = std::sqrt(slack * slack + 4 * total * s);
    const double exact = slack > 0 ? 2 * s / (slack + radical) : (radical - slack) / (2 * total);
    const TransformValue found = transforms.at(s).back().busy_period.value_or(TransformValue{2});
    CHECK_THAT(found.complement.real(), WithinAbs(exact, found.error_estimate + epsilon * exact));
    CHECK(found.error_estimate <= (total == 1 ? 1e-11 : 1e-11 * exact));
  }
}

TEST_CASE("the moments are the derivatives of the transform") {
  Scenario scenario = scenario_of(R"(classes:
    - {arrival_rate: 0.125, service: {dist: lognormal, mean: 0.5, sd: 0.25}, switchover: 0.125}
    - {arrival_rate: 0.125, service: {dist: weibull, shape: 2, scale: 1}, switchover: Exp(8)}
    - {arrival_rate: 0.125, service: 'Er(3, 4)', switchover: 'U[0, 0.5]'})");
  scenario.preemption = {GENERATE(SwitchRule::resume, SwitchRule::repeat),
                         GENERATE(ServiceRule::resume, ServiceRule::repeat,
                                  ServiceRule::repeat_identical, ServiceRule::loss)};
  const Solution solution =
      solved(scenario, {Metric::busy_period_mean, Metric::busy_period_variance});
  const double mean = row_of(solution, Metric::busy_period_mean, 2).value.value_or(0);
  const Computed variance = row_of(solution, Metric::busy_period_variance, 2);
  // On the imaginary axis the two moments part, and neither comes from a difference.
  const double step = 1e-5;
  const Complex complement =
      Transforms(scenario).at({0, step})[2].busy_period.value_or(TransformValue{}).complement;
  CHECK_THAT(complement.imag() / step, WithinRel(mean, 1e-8));
  CHECK_THAT(2 * complement.real() / (step * step) - mean * mean,
             WithinRel(variance.value.value_or(0), 1e-6));
  CHECK(variance.error_estimate < 1e-10);
}

TEST_CASE("the transforms refuse what they do not cover") {
  CHECK_THROWS_WITH(
      Transforms(scenario_of("{capacity: 3, classes: [{arrival_rate: 1, service: 1}]}")),
      ContainsSubstring("capacity"));
  Transforms transforms(scenario_of("classes: [{arrival_rate: 1, service: 1}]"));
  CHECK_THROWS_AS(transforms.at({-1, 0}), InputError);
  CHECK_THROWS_AS(transforms.at({std::nan(""), 0}), InputError);
}

}  // namespace switchq::analytic::transform::test
