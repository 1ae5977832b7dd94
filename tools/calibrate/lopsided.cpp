// Random systems with seldom classes, rare long branches and far measuring points: those in which a
// short run most easily looks precise and is wrong.
#include <mutex>
#include <numeric>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>
#include <switchq/validate.hpp>

#include "draws.hpp"
#include "studies.hpp"
#include "trials.hpp"

namespace switchq::calibrate {
namespace {

enum class Room { unbounded, capacities, shared_server, many_servers };

class LopsidedGenerator : Draws {
 public:
  using Draws::Draws;

  Scenario scenario() {
    using enum Room;
    room_ = pick({unbounded, unbounded, capacities, capacities, shared_server, many_servers});
    Scenario system = empty_system();
    const double load = pick({0.05, 0.3, 0.6, 0.8, room_ == unbounded ? 0.9 : 1.3});
    std::vector<double> shares(whole(1, 3));
    for (double& share : shares) share = chance(0.5) ? 1 : order_between(1e-5, 1);
    const double per_share = load * static_cast<double>(system.servers) /
                             std::accumulate(shares.begin(), shares.end(), 0.0);
    for (const double share : shares) system.classes.push_back(customer_class(share * per_share));
    const double time = order_between(0.1, 300);
    system.measure = {.lst_points = {{order_between(1e-4, 10)}},
                      .times = {{time, 2 * time, 5 * time}},
                      .quantiles = {{0.5, 0.99, 0.999}},
                      .numbers_up_to = pick({10, 40})};
    system.run = {.arrivals = pick({30'000, 200'000}),
                  .estimator = pick({Estimator::direct, Estimator::automatic})};
    return resolve(system);
  }

 private:
  Scenario empty_system() {
    if (room_ == Room::shared_server)
      return {.capacity = whole(3, 40), .discipline = Discipline::processor_sharing};
    using enum ServiceRule;
    Scenario system{.preemption = {.switchover = pick({SwitchRule::resume, SwitchRule::repeat}),
                                   .service = pick({resume, resume, repeat, loss, none})}};
    if (room_ == Room::many_servers) {
      system.servers = pick({2, 5, 20});
      system.capacity = system.servers + whole(0, 8);
    }
    return system;
  }

  CustomerClass customer_class(double load) {
    const double usual = chance(0.5) ? 1 : order_between(0.01, 100);
    const bool needs_phases = room_ == Room::capacities;
    CustomerClass customers{.arrival_rate = {load / usual}};
    customers.service =
        room_ == Room::many_servers ? Exponential{1 / usual} : lopsided(usual, needs_phases);
    if ((room_ == Room::unbounded || needs_phases) && chance(0.3))
      customers.switchover = lopsided(usual * pick({0.05, 0.05, 1.0}), needs_phases);
    if (needs_phases) customers.capacity = whole(1, 12);
    if (chance(0.4)) customers.volume = lopsided(order_between(0.1, 100), false);
    return customers;
  }

  Distribution lopsided(double usual, bool needs_phases) {
    const double rare = order_between(1e-7, 0.2);
    const double large = usual * order_between(2, std::max(3.0, 0.3 / rare));
    switch (whole(0, needs_phases ? 5 : 9)) {
      case 0:
      case 1:
      case 2:
        return Exponential{1 / usual};
      case 3:
        return Erlang{2, 2 / usual};
      case 4:
      case 5:
        return Hyperexponential{{1 - rare, rare}, {1 / usual, 1 / large}};
      case 6:
        return Deterministic{usual};
      case 7:
        return Discrete{{pick({usual, usual, 0.0}), large}, {1 - rare, rare}};
      case 8: {
        const double sigma = between(0.2, 2);
        return Lognormal{std::log(usual) - sigma * sigma / 2, sigma};
      }
      default:
        return Pareto{order_between(2.1, 8), 0.7 * usual};
    }
  }

  Room room_ = Room::unbounded;
};

constexpr std::size_t further_seeds = 200;
/// Chance, at 1 in 1000, gives more than this about once in 900 times.
constexpr int most_repeats_by_chance = 2;

int further_disagreements(const Scenario& scenario, const Solution& solution, std::size_t number) {
  int repeats = 0;
  for (std::size_t i = 1; i <= further_seeds; ++i) {
    const Simulation run = simulate_trial(scenario, number + i);
    if (compare(scenario, run, solution).verdict == Verdict::disagree) ++repeats;
  }
  return repeats;
}

}  // namespace

bool lopsided_systems(const Size& size) {
  const std::size_t count = size.trials(20000, 30);
  std::size_t disagreed = 0;
  std::size_t faults = 0;
  double compared = 0;
  double tested = 0;
  std::mutex mutex;
  for_each_trial(count, [&](std::size_t number) {
    const Scenario scenario = LopsidedGenerator(number).scenario();
    const Solution solution = solve(scenario);
    const Validation found = compare(scenario, simulate_trial(scenario, number), solution);
    const int repeats =
        found.verdict == Verdict::disagree ? further_disagreements(scenario, solution, number) : 0;
    const std::scoped_lock lock(mutex);
    for (const Compared& row : found.rows) {
      if (!row.discrepancy) continue;
      ++compared;
      if (row.estimate->reliable) ++tested;
    }
    if (found.verdict != Verdict::disagree) return;
    ++disagreed;
    if (repeats > most_repeats_by_chance) ++faults;
    fmt::print("Seed {}, and {} of {} further ones: {}\n{}\n", number + 1, repeats, further_seeds,
               found.reason, to_json(scenario));
  });
  fmt::print(
      "Lopsided systems: {} of {} disagreed, {} of them beyond chance; {:.0f}% of the rows were "
      "reliable, and so tested\n",
      disagreed, count, faults, 100 * tested / compared);
  return faults == 0 &&
         static_cast<double>(disagreed) <= std::max(1.0, 0.005 * static_cast<double>(count)) &&
         tested > compared / 3;
}

}  // namespace switchq::calibrate
