#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "markov/iteration.hpp"
#include "markov/ordering.hpp"
#include "markov/state_count.hpp"
#include "markov/state_space.hpp"
#include "solutions.hpp"
#include "testing.hpp"

namespace switchq::test {
namespace {

namespace markov = analytic::markov;

const std::string two_sizes = "{dist: discrete, values: [1, 3], probabilities: [0.6, 0.4]}";

std::string with_switchovers(const std::string& rules, const std::string& rest) {
  return fmt::format(R"(
classes:
  - {{arrival_rate: 0.3, service: 'Er(2, 3)', switchover: 'Er(2, 9)', volume: 1}}
  - {{arrival_rate: 0.25, service: 'Er(3, 4)', switchover: 'Er(2, 6)', volume: {}}}
preemption: {}
{})",
                     two_sizes, rules, rest);
}

markov::StateSpace space_of(const Scenario& scenario, bool wants_waits = false) {
  const markov::Model model(scenario, {}, wants_waits);
  markov::Transitions transitions(model);
  return markov::explore(transitions, {});
}

void check_count(const Scenario& scenario, double most_excess) {
  for (const bool wants_waits : {false, true}) {
    CAPTURE(wants_waits);
    const auto size = static_cast<double>(space_of(scenario, wants_waits).chain.size());
    const double count = markov::count_states({scenario, {}, wants_waits}).states;
    CHECK(count >= size);
    CHECK(count <= most_excess * size);
  }
}

}  // namespace

TEST_CASE("markov with large rooms agrees with the transforms under every rule") {
  const std::string switch_rule = GENERATE("resume", "repeat");
  const std::string service_rule = GENERATE("resume", "repeat", "loss");
  CAPTURE(switch_rule, service_rule);
  Scenario scenario = parsed(fmt::format(R"(
classes:
  - {{arrival_rate: 0.05, service: {{dist: gamma, shape: 2, rate: 3}}, switchover: Exp(9)}}
  - {{arrival_rate: 0.08, switchover: 'Er(2, 6)',
     service: {{dist: hyperexponential, probabilities: [0.3, 0.7], rates: [1.5, 4]}}}}
  - {{arrival_rate: 0.06, service: 'Er(2, 4)',
     switchover: {{dist: phase_type, initial: [0.5, 0.5], generator: [[-9, 4], [2, -7]]}}}}
preemption: {{switchover: {}, service: {}}}
measure: {{numbers_up_to: 2, pgf_points: [[0.5, 0.9, 0.2]], times: [], quantiles: []}})",
                                         switch_rule, service_rule));
  const Solution unbounded = solved(scenario, Method::transform);
  scenario.capacity = 16;
  Solution bounded = solved(scenario, Method::markov);
  std::erase_if(bounded.rows, [](const Computed& row) { return row.value < 1e-11; });
  check_agreement(bounded, unbounded, 40, 1e-8);
}

TEST_CASE("markov without preemption gives Cobham's means") {
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.2, service: 'Er(2, 4)'}, {arrival_rate: 0.25, service: Exp(1)}]
preemption: {service: none}
capacity: 40)",
                                   Method::markov);
  const double residual = (0.2 * 0.375 + 0.25 * 2) / 2;
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 0), WithinRel(0.5 + residual / 0.9, 1e-11));
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 1),
             WithinRel(1 + residual / (0.9 * 0.65), 1e-11));
}

TEST_CASE("markov gives the busy period of M/M/1") {
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 200}]
measure: {lst_points: [0, 0.3]})",
                                   Method::markov);
  CHECK_THAT(value_of(solution, Metric::busy_period_mean), WithinRel(2, 1e-13));
  CHECK_THAT(value_of(solution, Metric::busy_period_variance), WithinRel(12, 1e-13));
  CHECK(value_of(solution, Metric::busy_period_lst, {}, 0.0) == 1);
  CHECK_THAT(value_of(solution, Metric::busy_period_lst, {}, 0.3),
             WithinRel(1.8 - std::sqrt(1.8 * 1.8 - 2), 1e-13));
}

TEST_CASE("markov keeps the digits of tiny probabilities, in light load and in overload") {
  const auto queue = [](double load, int places) {
    return solved(
        fmt::format("classes: [{{arrival_rate: {}, service: Exp(1), capacity: {}}}]", load, places),
        Method::markov);
  };
  CHECK_THAT(value_of(queue(0.1, 200), Metric::blocking_probability), WithinRel(0.9e-200, 1e-12));
  CHECK_THAT(value_of(queue(10, 200), Metric::idle_probability), WithinRel(0.9e-200, 1e-12));

  const Solution beyond_doubles = queue(2, 5000);
  CHECK_THAT(value_of(beyond_doubles, Metric::mean_number, 0), WithinRel(4999, 1e-12));
  CHECK(value_of(beyond_doubles, Metric::idle_probability) == 0);
  CHECK_THAT(row_of(beyond_doubles, {Metric::busy_period_mean}).note, ContainsSubstring("1e308"));
}

TEST_CASE("markov draws a switch by the class last faced") {
  // Each class holds one customer, and only a switch from a to b takes time. With all rates 1, the
  // states idle, a, b, a with b waiting, and switching to b have weights that balance as follows.
  // An a that interrupts that switch leads to "a with b waiting", and the switch starts again.
  //   a: 2 p_a = p_0;  ab: p_ab = p_a + p_b + p_s;  s: 2 p_s = p_ab;  b: 2 p_b = p_0 + p_s
  // So p = (1, 1/2, 3/2, 4, 2) / 9.
  const Solution solution = solved(R"(
classes:
  - {name: a, arrival_rate: 1, service: Exp(1), capacity: 1}
  - {name: b, arrival_rate: 1, service: Exp(1), capacity: 1, switchover_from: {a: Exp(1)}}
preemption: P22)",
                                   Method::markov);
  CHECK_THAT(value_of(solution, Metric::idle_probability), WithinRel(1 / 9.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::switching_probability, 1), WithinRel(2 / 9.0, 1e-14));
  CHECK_THAT(value_of(solution, Metric::serving_probability, 1), WithinRel(1.5 / 9, 1e-14));
}

TEST_CASE("markov loses the customer who is interrupted on one of several servers") {
  // With all rates 1, the states (0, 0), (1, 0), (0, 1), (0, 2), (1, 1) and (1, 2) balance at the
  // weights 2, 2, 2, 1, 2 and 1. Only a high arrival in (0, 2) interrupts.
  const Solution solution = solved(R"(
classes:
  - {arrival_rate: 1, service: Exp(1), capacity: 1}
  - {arrival_rate: 1, service: Exp(1), capacity: 2}
servers: 2
preemption: {service: loss})",
                                   Method::markov);
  CHECK_THAT(value_of(solution, Metric::preemption_loss_probability, 1), WithinRel(0.1, 1e-14));
  CHECK_THAT(value_of(solution, Metric::blocking_probability, 1), WithinRel(0.2, 1e-14));
  CHECK_THAT(value_of(solution, Metric::serving_probability, 1), WithinRel(0.35, 1e-14));
}

TEST_CASE("markov gives the waits of non-preemptive priorities on several servers") {
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.4, service: Exp(1)}, {arrival_rate: 0.6, service: Exp(1)}]
servers: 2
capacity: 55
preemption: {service: none})",
                                   Method::markov);
  const double first_free = (1.0 / 3) / 2;  // Erlang C ÷ the rate of two servers
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 0), WithinRel(1 + first_free / 0.8, 1e-11));
  CHECK_THAT(value_of(solution, Metric::mean_sojourn, 1),
             WithinRel(1 + first_free / (0.8 * 0.5), 1e-11));
}

TEST_CASE("markov fits ten volumes of 0.1 into 1") {
  const std::string queue =
      "classes: [{arrival_rate: 1, service: Exp(1), volume: 0.1}]\nvolume_limit: 1";
  CHECK_THAT(value_of(solved(queue, Method::markov), Metric::blocking_probability),
             WithinRel(1 / 11.0, 1e-13));
}

TEST_CASE("iteration agrees with elimination within its own error estimate") {
  const std::string rest = GENERATE("volume_limit: 9", "capacity: 14");
  const double discount = GENERATE(0.0, 0.1);
  Scenario scenario = parsed(with_switchovers("P11", rest));
  scenario.classes[1].arrival_rate = {GENERATE(0.01, 0.25, 20.0)};
  const markov::StateSpace space = space_of(scenario);
  const auto plan = markov::find_plan(space.chain, 1e9, {}).value_or(markov::Plan{});
  REQUIRE(plan.order.size() == space.chain.size());
  const auto exact =
      markov::Elimination<double>(space.chain, plan, discount, {}).occupation(space.entry_rates);
  const auto iterated = markov::iterate_occupation(space.chain, space.entry_rates, discount, {})
                            .value_or(markov::Iterated{});
  REQUIRE(iterated.times.size() == exact.size());
  double worst = 0;
  for (std::size_t i = 0; i < exact.size(); ++i)
    worst = std::max(worst, std::abs(iterated.times[i] / exact[i] - 1));
  CHECK(worst <= iterated.relative_error);
  CHECK(iterated.relative_error < 1e-9);
}

TEST_CASE("iteration does not stop where sweeps and balancing undo each other") {
  const Scenario scenario = parsed(R"(
preemption: {service: none}
classes:
  - {arrival_rate: 3e-5, capacity: 10,
     service: {dist: hyperexponential, probabilities: [0.99998, 0.00002], rates: [1, 0.004]}}
  - {arrival_rate: 4.6, capacity: 7, switchover: Exp(1200),
     service: {dist: hyperexponential, probabilities: [0.9997, 0.0003], rates: [60, 3]}}
  - {arrival_rate: 0.5, capacity: 7, service: Exp(1)})");
  const Solution solution = solved(scenario, Method::markov);
  const auto value = [&](Metric metric, std::size_t k) {
    const auto row = std::ranges::find(solution.rows, Quantity{metric, k}, &Computed::quantity);
    REQUIRE(row != solution.rows.end());
    return row->value.value_or(-1);
  };
  // Those who are not lost are served.
  for (std::size_t k = 0; k < 3; ++k) {
    CHECK_THAT(value(Metric::throughput, k), WithinRel(scenario.classes[k].arrival_rate[0] *
                                                           (1 - value(Metric::loss_probability, k)),
                                                       1e-9));
  }
}

TEST_CASE("the count of states is close to the chain's size, and never below it") {
  const std::string rules = GENERATE("P11", "P22", "{service: loss}", "{service: none}");
  const std::string rest = GENERATE(
      "volume_limit: 8", "capacity: 7", "capacity: 4\nvolume_limit: 7.5",
      "volume_limit: 7\npush_out: true\nidle: stay", "capacity: 5\nidle: {switch_to: '2'}");
  CAPTURE(rules, rest);
  check_count(parsed(with_switchovers(rules, rest)), 1.5);
}

TEST_CASE("the count of states holds for phases on several servers") {
  const std::string rest =
      GENERATE("servers: 3", "servers: 3\npreemption: P12",
               "servers: 3\npreemption: {service: none}", "servers: 2\npreemption: {service: loss}",
               "servers: unlimited", "discipline: processor_sharing");
  CAPTURE(rest);
  check_count(parsed(R"(
classes:
  - {arrival_rate: 1, service: 'Er(2, 3)'}
  - {arrivals: {process: renewal, gap: 'Er(2, 2)'}, service: 'Er(3, 4)'}
  - {arrival_rate: 1, service: Exp(2)}
capacity: 6
)" + rest),
              1.5);
}

TEST_CASE("phases on several servers keep the insensitive product forms") {
  const std::string rest = GENERATE("servers: 4\ncapacity: 4\nvolume_limit: 7",
                                    "discipline: processor_sharing\nvolume_limit: 6");
  const std::string system = fmt::format(R"(
classes:
  - {{arrival_rate: 0.7, service: 'Er(3, 4)', volume: {}}}
  - {{arrival_rate: 0.5, volume: 2,
     service: {{dist: mixture, probabilities: [0.3, 0.7], of: ['Er(2, 1)', Exp(3)]}}}}
{})",
                                         two_sizes, rest);
  check_agreement(solved(system, Method::markov), solved(system, Method::product_form), 40);
}

TEST_CASE("an exponential service in the guise of two phases changes nothing on several servers") {
  const std::string rule = GENERATE("resume", "repeat", "loss", "none");
  const auto solution = [&](const std::string& service) {
    return solved(fmt::format(R"(
classes:
  - {{arrival_rate: 1.2, service: {0}, volume: 1}}
  - {{arrival_rate: 1.5, service: {0}, volume: {1}}}
servers: 3
volume_limit: 6
preemption: {{service: {2}}})",
                              service, two_sizes, rule),
                  Method::markov);
  };
  // Both phases are left for good at the rate 1.
  check_agreement(
      solution("{dist: phase_type, initial: [0.4, 0.6], generator: [[-3, 2], [5, -6]]}"),
      solution("Exp(1)"), 50);
}

TEST_CASE("an interrupted customer has ended its wait") {
  // A low customer first starts after the high busy periods that the work ahead of it sets off.
  const Solution solution = solved(R"(
classes: [{arrival_rate: 0.2, service: 'Er(2, 4)'}, {arrival_rate: 0.25, service: Exp(1)}]
capacity: 40)",
                                   Method::markov);
  const double residual = (0.2 * 0.375 + 0.25 * 2) / 2;
  CHECK_THAT(value_of(solution, Metric::mean_wait, 0), WithinRel(0.2 * 0.375 / 2 / 0.9, 1e-11));
  CHECK_THAT(value_of(solution, Metric::mean_wait, 1), WithinRel(residual / (0.9 * 0.65), 1e-11));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 0), WithinRel(0.1, 1e-11));
  CHECK_THAT(value_of(solution, Metric::wait_probability, 1), WithinRel(0.35, 1e-11));
}

TEST_CASE("markov gives the law of the volume and the share of it that is lost") {
  const auto solution = [](const std::string& rest) {
    return solve(
        parsed("classes: [{arrival_rate: 1, service: Exp(1), volume: {dist: discrete, "
               "values: [1, 2], probabilities: [0.5, 0.5]}}]\nmeasure: {volumes: [1, 3]}\n" +
               rest),
        {Method::markov,
         {Metric::volume_cdf, Metric::number_volume_cdf, Metric::volume_loss_probability}});
  };
  // The queues (), (1), (2) and (1, 1) have the weights 4, 2, 2 and 1, and lose volumes of 0, 1,
  // 1.5 and 1.5 of the mean 1.5.
  const Solution limited = solution("volume_limit: 2");
  CHECK_THAT(value_of(limited, Metric::volume_cdf, {}, 1.0), WithinRel(6 / 9.0, 1e-14));
  CHECK_THAT(value_of(limited, Metric::volume_loss_probability), WithinRel(6.5 / 13.5, 1e-14));
  // Each number is as likely as the others, and two volumes pass 3 one time in four.
  const Solution counted = solution("capacity: 2");
  CHECK_THAT(value_of(counted, Metric::volume_cdf, {}, 3.0), WithinRel(2.75 / 3, 1e-14));
  CHECK_THAT(value_of(counted, Metric::number_volume_cdf, {}, std::vector<double>{2, 3}),
             WithinRel(0.25, 1e-14));
  CHECK_THAT(value_of(counted, Metric::volume_loss_probability, 0), WithinRel(1 / 3.0, 1e-14));
}

TEST_CASE("markov refuses a large chain and gives its size") {
  const auto reason = [](const std::string& rest) {
    const Applicability verdict = verdict_of(with_switchovers("P11", rest), Method::markov);
    CHECK_FALSE(verdict.applies);
    return verdict.reason;
  };
  // 9 states for each count of class 2 alone, 4 for class 1 alone, and 4 × 6 with both present.
  CHECK_THAT(reason("capacity: 300"),
             ContainsSubstring(std::to_string(300 * 9 + 300 * 4 + 44850 * 24)));
  CHECK_THAT(reason("capacity: 1e15"), ContainsSubstring("at least 2.5e+29 states"));
  CHECK_THAT(reason("volume_limit: 200"), ContainsSubstring("the limit is 500000"));
}

TEST_CASE("markov names what is not Markovian") {
  const auto reason = [](const std::string& yaml) {
    return verdict_of(yaml, Method::markov).reason;
  };
  CHECK_THAT(reason("classes: [{arrival_rate: 1, service: 0.5, capacity: 3}]"),
             ContainsSubstring("not of phase type"));
  CHECK_THAT(reason("classes: [{arrival_rate: 1, service: Exp(2), patience: 3}]"),
             ContainsSubstring("patience of class \"1\" is not exponential"));
  CHECK_THAT(reason("classes: [{arrivals: {process: renewal, gap: 1}, service: Exp(2)}]"),
             ContainsSubstring("gaps between arrivals"));
  CHECK_THAT(
      reason("classes: [{arrival_rate: 1, service: Exp(2), volume: Exp(1)}]\nvolume_limit: 3"),
      ContainsSubstring("infinitely many values"));
  CHECK_THAT(reason(with_switchovers("{service: repeat_identical}", "capacity: 2")),
             ContainsSubstring("repeat_identical"));
  // With one place nobody is ever interrupted.
  CHECK(verdict_of(with_switchovers("{service: repeat_identical}", "capacity: 1"), Method::markov)
            .applies);
}

}  // namespace switchq::test
