// Systems whose results are known in closed form. Each check also tests the error estimate.
#include <random>

#include "support.hpp"

namespace switchq::analytic::transform::test {
namespace {

/// Simpson's rule, in extended precision.
template <class Function>
double integral(Function f, long double end) {
  constexpr int steps = 4000;
  long double sum = f(0) + f(end);
  for (int i = 1; i < steps; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(end * i / steps);
  return static_cast<double>(sum * end / (3 * steps));
}

/// Of M/M/1 with service rate 1: I_1(2t√λ) exp(-(1 + λ) t) / (t√λ), by the series of I_1.
long double busy_period_density(long double rate, long double t) {
  long double sum = 0;
  long double term = 1;
  for (int n = 1; term > 1e-20L * sum; ++n) {
    sum += term;
    term *= rate * t * t / (n * (n + 1));
  }
  return sum * std::exp(-(1 + rate) * t);
}

/// P(at most `count` customers in a busy period of M/D/1): Borel's distribution.
double borel_cdf(double load, int count) {
  double sum = 0;
  for (int n = 1; n <= count; ++n) {
    sum += std::exp((n - 1) * std::log(load * n) - load * n - std::lgamma(n + 1));
  }
  return sum;
}

/// Erlang's formula for P(wait ≤ t) in M/D/1 with unit service.
double constant_service_wait_cdf(long double load, long double t) {
  long double sum = 0;
  for (int n = 0; n <= t; ++n) {
    sum += std::pow(load * (n - t), n) / std::tgamma(n + 1.0L) * std::exp(load * (t - n));
  }
  return static_cast<double>((1 - load) * sum);
}

Scenario one_class(double rate, const Distribution& service, const std::vector<double>& times) {
  Scenario scenario;
  scenario.classes = {{.arrival_rate = {rate}, .service = service}};
  scenario.measure.times = scenario.measure.transient_times = times;
  return scenario;
}

}  // namespace

TEST_CASE("the busy period of M/M/1 follows Bessel's law, also when it is defective") {
  const double rate = GENERATE(0.25, 1.0, 2.0);
  const std::vector<double> times = {0, 0.01, 1, 8};
  const Solution solution = solved(one_class(rate, Exponential{1}, times));
  for (const double t : times) {
    const double exact = integral([&](long double x) { return busy_period_density(rate, x); }, t);
    check_row(row_of(solution, Metric::busy_period_cdf, whole_system, t), exact, 2e-8);
  }
  if (rate >= 1) {
    check_null(row_of(solution, Metric::busy_period_mean, whole_system), "infinite");
    check_null(row_of(solution, Metric::mean_number, 0), rate == 1 ? "traffic of 1" : "unstable");
  }
}

TEST_CASE("M/M/1 has a geometric queue and an exponential sojourn") {
  const double load = GENERATE(0.125, 0.96875);
  const Solution solution = solved(one_class(load, Exponential{1}, {0.5, 40}));
  const double slack = 1 - load;
  check_row(row_of(solution, Metric::busy_period_mean, whole_system), 1 / slack, 1e-12 / slack);
  check_row(row_of(solution, Metric::busy_period_variance, whole_system),
            (1 + load) / std::pow(slack, 3), 1e-12 / std::pow(slack, 3));
  for (int n = 0; n <= 10; ++n) {
    check_row(row_of(solution, Metric::number_pmf, 0, double(n)), slack * std::pow(load, n), 1e-11);
  }
  for (const double t : {0.5, 40.0}) {
    check_row(row_of(solution, Metric::sojourn_cdf, 0, t), -std::expm1(-slack * t), 2e-8);
  }
  for (const double level : {0.5, 0.9, 0.99}) {
    const double exact = -std::log1p(-level) / slack;
    check_row(row_of(solution, Metric::sojourn_quantile, 0, level), exact, 2e-6 * exact);
  }
}

TEST_CASE("M/M/1 from an empty start follows its differential equations") {
  const double rate = GENERATE(0.5, 2.0);
  const double time = 3;
  // Uniformisation of the birth-and-death chain.
  std::vector<double> state(100);
  state[0] = 1;
  double idle = 0;
  double number = 0;
  double weight = std::exp(-(rate + 1) * time);
  for (std::size_t jumps = 1; jumps + 1 < state.size(); ++jumps) {
    std::vector<double> next(state.size());
    idle += weight * state[0];
    for (std::size_t n = 0; n < jumps; ++n) {
      number += weight * double(n) * state[n];
      next[n + 1] += state[n] * rate / (rate + 1);
      next[n == 0 ? 0 : n - 1] += state[n] / (rate + 1);
    }
    state = next;
    weight *= (rate + 1) * time / double(jumps);
  }
  const Solution solution = solved(one_class(rate, Exponential{1}, {time}));
  check_row(row_of(solution, Metric::transient_idle_probability, whole_system, time), idle, 2e-8);
  check_row(row_of(solution, Metric::transient_serving_probability, 0, time), 1 - idle, 2e-8);
  check_row(row_of(solution, Metric::transient_mean_number, 0, time), number, 1e-7);
}

TEST_CASE("M/G/1 follows Kendall-Takacs and Pollaczek-Khinchin") {
  const double rate = 0.5;
  const auto service = [](long double s) { return std::pow(1 + s / 2, -2.5L); };
  Scenario scenario = one_class(rate, Gamma{2.5, 2}, {});
  scenario.measure.lst_points = {0.25};
  scenario.measure.pgf_points = {{0}, {0.75}, {1}};
  scenario.preemption.service = GENERATE(ServiceRule::resume, ServiceRule::loss, ServiceRule::none);
  const Solution solution = solved(scenario);

  long double root = 0;
  for (int step = 0; step < 200; ++step) root = service(0.25L + rate * (1 - root));
  check_row(row_of(solution, Metric::busy_period_lst, 0, 0.25), double(root), 1e-14);
  const double load = 0.625;
  const double square = 2.5 * 3.5 / 4;
  check_row(row_of(solution, Metric::mean_number, 0),
            load + rate * rate * square / (2 * (1 - load)), 1e-13);
  for (const double z : {0.0, 0.75, 1.0}) {
    const long double b = service(rate * (1 - z));
    check_row(row_of(solution, Metric::joint_pgf, whole_system, std::vector{z}),
              z == 1 ? 1 : double((1 - load) * b * (z - 1) / (z - b)), 1e-13);
  }
}

TEST_CASE("without switchovers, P12 is Gnedenko's system") {
  const Solution solution = solved(scenario_of(R"({preemption: P12, measure: {lst_points: [0.5]},
    classes: [{arrival_rate: 0.25, service: Exp(1)}, {arrival_rate: 0.5, service: 0.75}]})"));
  const auto first = [](long double s) {
    return 2 * (s + 1.25L - std::sqrt(std::pow(s + 1.25L, 2) - 1));
  };
  long double period = 0;
  long double u = 0;
  for (int step = 0; step < 200; ++step) {
    u = 0.5L + 0.5L * (1 - period);
    const long double b = std::exp(-0.75L * (u + 0.25L));
    period = b / (1 - 0.25L / (u + 0.25L) * (1 - b) * first(u));
  }
  check_row(row_of(solution, Metric::busy_period_lst, whole_system, 0.5),
            double((0.25L * first(u) + 0.5L * period) / 0.75L), 1e-14);
  // Danielian's shares.
  const double share = 0.5 * std::expm1(0.25 * 0.75) / 0.25;
  check_row(row_of(solution, Metric::serving_probability, 1), share, 1e-14);
  check_row(row_of(solution, Metric::idle_probability, whole_system), 0.75 - share, 1e-14);
}

TEST_CASE("without preemption the means are Cobham's") {
  Scenario scenario = scenario_of(R"({preemption: {service: none}, measure: {times: [2]}, classes:
    [{arrival_rate: 0.25, service: Exp(1)}, {arrival_rate: 0.25, service: Exp(1)}]})");
  const Solution stable = solved(scenario);
  check_row(row_of(stable, Metric::mean_sojourn, 0), 1 + 0.5 / 0.75, 1e-14);
  check_row(row_of(stable, Metric::mean_sojourn, 1), 1 + 0.5 / (0.75 * 0.5), 1e-13);
  check_row(row_of(stable, Metric::busy_period_variance, whole_system), 12, 1e-12);
  // The first class waits for Exp(0.75) if the server is busy, and is then served.
  const auto first_cdf = [](double busy) {
    return 1 - (1 - busy) * std::exp(-2) - busy * (4 * std::exp(-1.5) - 3 * std::exp(-2));
  };
  check_row(row_of(stable, Metric::sojourn_cdf, 0, 2.0), first_cdf(0.5), 2e-8);

  scenario.classes[1].arrival_rate = {5};
  const Solution overloaded = solved(scenario);
  check_row(row_of(overloaded, Metric::mean_sojourn, 0), 1 + 1 / 0.75, 1e-14);
  check_row(row_of(overloaded, Metric::sojourn_cdf, 0, 2.0), first_cdf(1), 2e-8);
  check_null(row_of(overloaded, Metric::mean_sojourn, 1), "unstable");
}

TEST_CASE("the error estimate covers the jumps of M/D/1") {
  const double load = GENERATE(0.25, 0.96875);
  const std::vector<double> times = {0.5, 0.999, 1,    1.001, 1.5,   2,
                                     2.7, 7,     15.5, 40.25, 300.1, 1000};
  const Solution solution = solved(one_class(load, Deterministic{1}, times));
  for (const double t : times) {
    const bool is_clear = t < 50 && (t == std::round(t) || std::abs(t - std::round(t)) > 0.2);
    const double precision = is_clear ? 1e-3 : t < 50 ? 0.6 : 1e-3;
    const Computed busy = row_of(solution, Metric::busy_period_cdf, whole_system, t);
    check_row(busy, borel_cdf(load, int(t)), precision);

    if (t < 10) {
      check_row(row_of(solution, Metric::sojourn_cdf, 0, t), constant_service_wait_cdf(load, t - 1),
                precision);
    }
  }
  if (load < 0.5) check_row(row_of(solution, Metric::sojourn_quantile, 0, 0.5), 1, 1e-11);
}

TEST_CASE("nearly constant times do not hide their ripple") {
  // A busy period of n services lies within a few √n / 1000 of n.
  const std::vector<double> times = {3.5, 20.1, 40.9};
  const Solution solution = solved(one_class(0.96875, Erlang{1'000'000, 1e6}, times));
  for (const double t : times) {
    const Computed row = row_of(solution, Metric::busy_period_cdf, whole_system, t);
    CHECK_THAT(row.value.value_or(0),
               WithinAbs(borel_cdf(0.96875, int(t)), row.error_estimate + 1e-6));
    CHECK(row.error_estimate < 1e-3);
  }
}

TEST_CASE("a large sample is inverted as precisely as its own noise allows") {
  // With hardly any arrivals, the busy period is one service.
  std::vector<double> values;
  const double rounding = GENERATE(1e-9, 1e-3);
  std::mt19937_64 bits(1);
  for (int i = 0; i < 100'000; ++i) {
    const double uniform = (double(bits() >> 11) + 0.5) * 0x1p-53;
    values.push_back(rounding * std::round(-std::log(uniform) / rounding));
  }
  std::ranges::sort(values);
  std::vector<double> times(40);
  for (int i = 0; i < 40; ++i) times[i] = 0.5 + 0.0371 * i;
  const Empirical sample{std::make_shared<const std::vector<double>>(values)};
  const Solution solution = solved(one_class(1e-12, sample, times), {Metric::busy_period_cdf});
  for (const double t : times) {
    const auto below = std::ranges::upper_bound(values, t) - values.begin();
    check_row(row_of(solution, Metric::busy_period_cdf, whole_system, t), double(below) / 1e5,
              4e-3);
  }
}

TEST_CASE("an overloaded M/D/1 keeps its rhythm, and the transient mean follows it") {
  // The server starts with the first arrival and, but for a chance of 2e-9, never idles again.
  const double rate = 20;
  const std::vector<double> times = {30.25, 3000.25};
  const Solution solution = solved(one_class(rate, Deterministic{1}, times));
  for (const double t : times) {
    const double departures = std::floor(t) - std::exp(-rate * 0.25) / -std::expm1(-rate);
    check_row(row_of(solution, Metric::transient_mean_number, 0, t), rate * t - departures,
              t < 100 ? 0.05 : 1.1);
  }
}

}  // namespace switchq::analytic::transform::test
