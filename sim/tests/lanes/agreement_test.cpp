// The lanes are a second copy of the rules. These tests tie them to the scalar engine.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <memory>
#include <random>
#include <vector>

#include "engine/engine.hpp"
#include "lanes/lane_engine.hpp"
#include "lanes/lane_recorder.hpp"
#include "lanes_testing.hpp"
#include "measure/stationary_recorder.hpp"

namespace switchq::sim {
namespace {

struct Happening {
  Word event = 0;
  double time = 0;
};

/// What happened in one lane, and the variates that it took from each of the scalar engine's
/// sources.
struct LaneHistory {
  std::vector<Happening> happenings;
  std::map<Source, std::vector<double>> variates;
  std::uint64_t arrivals = 0;
};

class RandomScenarios {
 public:
  /// A `nested` system is overloaded, and has many interrupted activities at once.
  Scenario next(bool nested) {
    Scenario scenario;
    const std::size_t classes =
        nested ? field_width : std::array{1, 2, 2, 3, 3, 4, 7, 12}[below(8)];
    const bool switches = nested || below(3) > 0;
    const bool volumes = below(2) > 0;
    const bool own_capacities = below(4) == 0;
    scenario.preemption = {static_cast<SwitchRule>(below(2)), static_cast<ServiceRule>(below(5))};
    if (nested) scenario.preemption = {SwitchRule::resume, ServiceRule::resume};
    const bool repeats = scenario.preemption.service == ServiceRule::repeat ||
                         scenario.preemption.service == ServiceRule::repeat_identical;
    const double load = nested ? 1.5 : between(0.3, repeats ? 0.5 : 0.8);
    for (std::size_t k = 0; k < classes; ++k) {
      CustomerClass of{.arrival_rate = {between(0.5, 1.5) * load / static_cast<double>(classes)},
                       .service = distribution(0.8)};
      if (switches && below(4) > 0) of.switchover = distribution(0.25);
      if (volumes && below(5) > 0) of.volume = distribution(1);
      if (own_capacities && below(2) > 0) of.capacity = 1 + below(3);
      scenario.classes.push_back(of);
    }
    if (volumes && below(4) > 0) scenario.volume_limit = between(1, 6);
    if (below(4) == 0) scenario.capacity = 1 + below(6);
    scenario.measure.numbers_up_to = static_cast<int>(below(4));
    return resolve(scenario);
  }

 private:
  std::size_t below(std::size_t count) { return bits_() % count; }
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53;
  }

  /// Some are the same for several classes, which then share a sampler.
  Distribution distribution(double mean) {
    const double own = mean * between(0.5, 1.5);
    return std::array<Distribution, 6>{Exponential{1 / mean},
                                       Deterministic{mean},
                                       Deterministic{own},
                                       Erlang{2, 2 / own},
                                       Uniform{0.9 * own, 1.1 * own},
                                       Discrete{{0, 2 * own}, {0.5, 0.5}}}[below(6)];
  }

  std::mt19937_64 bits_{20};
};

/// Runs the lanes a step at a time, and reads from their state what they drew.
class WatchedLanes {
 public:
  WatchedLanes(const Scenario& scenario, const StationarySlots& slots, std::uint64_t seed,
               InstructionSet instructions)
      : tally(slots.slots.size()),
        model_(scenario),
        engine_(model_, {.seed = seed}, true, instructions),
        recorder_(model_.rules, slots, tally, instructions) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) note_next_arrival(lane);
    constexpr int open_steps = 120;
    for (int step = 0; step < open_steps; ++step) take_step(true);
    for (int step = 0; step < 10 * open_steps && engine_.any_busy(); ++step) take_step(false);
    finished = !engine_.any_busy();
    if (finished) recorder_.finish(engine_.state());
  }

  std::array<LaneHistory, lane_count> histories;
  Tally tally;
  bool finished = false;
  Word most_kept_times = 0;

 private:
  void note_next_arrival(std::size_t lane) {
    const LaneState& state = engine_.state();
    const int k = std::countr_zero(static_cast<std::uint64_t>(state.next_class[lane]));
    auto& variates = histories[lane].variates;
    const double gap = state.next_arrival[lane] - state.now[lane];
    variates[unit_exponential].push_back(gap * model_.arrival_rate);
    variates[arriving_class].push_back(k);
    variates[volume_of(k)].push_back(state.next_volume[lane]);
  }

  void take_step(bool starts_busy_periods) {
    const LaneState before = engine_.state();
    const StepLog& log = engine_.run({1, starts_busy_periods});
    recorder_.record(log);
    const LaneState& after = engine_.state();
    // The scalar engine does not report the switches that take no time.
    const Word instant_switches = (all_classes & ~model_.rules.switched_to) * event_switched;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      LaneHistory& history = histories[lane];
      const Word event = log.event[lane];
      for (const Word part : {event & ~event_emptied & ~instant_switches, event & event_emptied}) {
        if (part != 0) history.happenings.push_back({part, log.time[lane]});
      }
      const bool arrived = (event & (event_admitted | event_refused) * all_classes) != 0;
      if (arrived) {
        ++history.arrivals;
        note_next_arrival(lane);
      }
      most_kept_times = std::max(most_kept_times, after.kept_count[lane]);

      const Word activity = after.activity[lane];
      const bool started = activity != 0 && (!arrived || activity != before.activity[lane]);
      if (!started || (before.suspended[lane] & activity) != 0) continue;
      const int bit = std::countr_zero(static_cast<std::uint64_t>(activity));
      const Source source =
          bit < field_width ? service_of(bit) : usual_switchover_of(bit - field_width);
      history.variates[source].push_back(after.ends_at[lane] - after.now[lane]);
    }
  }

  LaneModel model_;
  LaneEngine engine_;
  LaneRecorder recorder_;
};

struct ScalarWitness : StationaryRecorder {
  using StationaryRecorder::StationaryRecorder;

  void admitted(std::size_t k, const Customer& customer, std::int64_t present) {
    StationaryRecorder::admitted(k, customer, present);
    happenings.push_back({event_admitted << k, customer.arrived});
  }
  void refused(std::size_t k, const Customer& customer) {
    StationaryRecorder::refused(k, customer);
    happenings.push_back({event_refused << k, customer.arrived});
  }
  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::served(k, customer, now, present);
    happenings.push_back({event_served << k, now});
  }
  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    StationaryRecorder::lost(k, customer, now, present);
    happenings.push_back({event_lost << k, now});
  }
  void switch_ended(std::size_t k, double now) {
    StationaryRecorder::switch_ended(k, now);
    happenings.push_back({event_switched << k, now});
  }
  void busy_period_ended(double now) {
    StationaryRecorder::busy_period_ended(now);
    happenings.push_back({event_emptied, now});
  }

  std::vector<Happening> happenings;
};

/// The variates are read off the lane's clock, so they agree only up to its rounding.
bool nearly_equal(double a, double b) { return std::abs(a - b) <= 1e-9 * (1 + std::abs(b)); }

/// Whether each variate is a possible value of the distribution that it stands for.
bool variates_fit(const Scenario& scenario, const LaneHistory& history) {
  bool fit = true;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    for (const auto& [source, law] :
         {std::pair{service_of(k), &of.service}, std::pair{volume_of(k), &of.volume},
          std::pair{usual_switchover_of(k), &of.switchover}}) {
      if (!history.variates.contains(source)) continue;
      const auto [least, most] = std::ranges::minmax(history.variates.at(source));
      fit = fit && least > minimum(*law) - 1e-9 && most < maximum(*law) + 1e-9;
    }
  }
  return fit;
}

/// Feeds the scalar engine a lane's variates, checks its events, and adds its tally to `total`.
void replay_on_scalar_engine(Model& model, const StationarySlots& slots, LaneHistory history,
                             Tally& total) {
  for (Source source = 0; source < model.samplers.size(); ++source) {
    const auto& drawn = history.variates[source];
    model.samplers[source] = [script = drawn, used = std::size_t{0}](
                                 Stream&, std::span<double> out) mutable {
      for (double& x : out) x = used < script.size() ? script[used++] : 0;
    };
  }
  Variates variates(model, {});
  SingleServer engine(model, variates);
  Tally tally(slots.slots.size());
  ScalarWitness witness(slots, tally);
  while (witness.happenings.size() < history.happenings.size()) engine.step(variates, witness);

  const auto differing = std::ranges::mismatch(
      history.happenings, witness.happenings, [](const Happening& lane, const Happening& scalar) {
        return lane.event == scalar.event && nearly_equal(lane.time, scalar.time);
      });
  INFO("event " << differing.in1 - history.happenings.begin());
  REQUIRE((differing.in1 == history.happenings.end()));

  witness.catch_up_with(engine);
  tally[arrivals_spent] = static_cast<double>(engine.entrance().arrivals());
  tally[periods_spent] = static_cast<double>(witness.busy_periods());
  for (Slot slot = 0; slot < tally.size(); ++slot) total[slot] += tally[slot];
}

TEST_CASE("fed the same variates, a lane and the scalar engine give the same events and tallies") {
  constexpr int scenario_count = 150;
  const std::vector<InstructionSet> instruction_sets = instruction_sets_here();
  RandomScenarios scenarios;
  int tallies_compared = 0;
  Word most_kept_times = 0;
  for (int i = 0; i < scenario_count; ++i) {
    INFO("scenario " << i);
    Scenario scenario = scenarios.next(i % 10 == 5);
    // Their histograms are large, and slow to compare.
    if (i % 10 != 0) scenario.measure.quantiles->clear();
    const StationarySlots slots(scenario, request_for_all(scenario));
    REQUIRE(lanes_cover(scenario));
    REQUIRE(lanes_measure(slots));
    const auto lanes = std::make_unique<WatchedLanes>(
        scenario, slots, i, instruction_sets[i % instruction_sets.size()]);
    most_kept_times = std::max(most_kept_times, lanes->most_kept_times);

    Model model(scenario);
    Tally expected(slots.slots.size());
    for (const LaneHistory& history : lanes->histories) {
      REQUIRE(variates_fit(scenario, history));
      replay_on_scalar_engine(model, slots, history, expected);
    }
    if (!lanes->finished) continue;
    ++tallies_compared;
    slots.derive(expected);
    slots.derive(lanes->tally);
    const auto differing = std::ranges::mismatch(lanes->tally, expected, nearly_equal);
    INFO("slot " << differing.in1 - lanes->tally.begin());
    if (differing.in1 != lanes->tally.end()) REQUIRE(*differing.in1 == *differing.in2);
  }
  CHECK(tallies_compared > 0.85 * scenario_count);
  CHECK(most_kept_times > static_cast<Word>(shallow_kept_times) + 1);
}

}  // namespace
}  // namespace switchq::sim
