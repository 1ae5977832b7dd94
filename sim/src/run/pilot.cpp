#include "run/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "engine/engine.hpp"
#include "engine/run_until.hpp"
#include "estimate/sample_moments.hpp"

namespace switchq::sim {
namespace {

/// The later half makes 16 groups of 64, whose spread gives a correlation time to about a third.
constexpr std::size_t sample_count = 2048;
constexpr std::size_t group_count = 16;
/// Beyond this many customers the system is plainly growing, and memory must stay bounded.
constexpr std::int64_t most_customers = 1 << 19;

struct Sojourns {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double time) {
    ++count;
    sum += time;
    squares += time * time;
  }

  /// The length-biased mean over the plain one: 2 for exponential times.
  [[nodiscard]] double spread() const { return sum > 0 ? squares / sum * (count / sum) : 1; }
};

struct Departures : Observer {
  explicit Departures(std::size_t class_count) : sojourns(class_count) {}
  void served(std::size_t k, const Customer& customer, double now, std::int64_t) {
    sojourns[k].add(now - customer.arrived);
  }
  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    served(k, customer, now, present);
  }
  void pushed_out(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    served(k, customer, now, present);
  }
  void abandoned(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    served(k, customer, now, present);
  }
  void busy_period_ended(double /*now*/) { ++busy_periods; }

  std::vector<Sojourns> sojourns;
  std::uint64_t busy_periods = 0;
};

/// The state at evenly spaced arrivals.
struct Samples {
  std::vector<std::vector<double>> numbers;
  std::vector<std::uint64_t> busy_periods_ended;
  std::vector<Sojourns> sojourns;
  bool overflowed = false;
};

template <class Engine>
Samples take_samples(Engine engine, Variates& variates, std::size_t class_count,
                     std::uint64_t spacing, const Halted& halted) {
  Samples samples{.numbers = std::vector<std::vector<double>>(class_count)};
  Departures departures(class_count);
  for (std::uint64_t i = 1; i <= sample_count && !halted(); ++i) {
    const auto done = [&] { return engine.entrance().arrivals() >= i * spacing; };
    run_until(engine, variates, departures, done, halted);
    for (std::size_t k = 0; k < class_count; ++k) {
      samples.numbers[k].push_back(static_cast<double>(engine.entrance().present(k)));
    }
    samples.busy_periods_ended.push_back(departures.busy_periods);
    samples.overflowed = engine.entrance().present() > most_customers;
    if (samples.overflowed) break;
  }
  samples.sojourns = departures.sojourns;
  return samples;
}

/// The variance of the means of groups of so many consecutive values.
double variance_of_groups(std::span<const double> values, std::size_t group) {
  std::vector<double> means;
  for (std::size_t first = 0; first + group <= values.size(); first += group) {
    means.push_back(sample_moments(values.subspan(first, group)).mean);
  }
  return sample_moments(means).variance;
}

/// In samples. The warm-up covers the climb to the usual level twice over. It adds ten correlation
/// times, which leave e^−10 of the start, and five sojourns or three long ones, after which hardly
/// a customer from the start is left. The factors are empirical, on `calibrate lopsided`.
SteadyState time_to_settle(std::span<const double> numbers, const Sojourns& sojourns) {
  const auto late = numbers.last(numbers.size() / 2);
  const SampleMoments usual = sample_moments(late);
  const auto climb = std::ranges::find_if(
      numbers, [&](double number) { return number >= usual.mean - std::sqrt(usual.variance); });
  const std::size_t group = std::max<std::size_t>(late.size() / group_count, 1);
  const double correlation_time =
      usual.variance > 0
          ? static_cast<double>(group) * variance_of_groups(late, group) / usual.variance / 2
          : 0;
  // Little's law.
  const double sojourn =
      usual.mean > 0 ? usual.mean * static_cast<double>(numbers.size()) / sojourns.count : 0;
  return {.warm_up = 2 * static_cast<double>(climb - numbers.begin()) + 10 * correlation_time +
                     std::max(5.0, 3 * sojourns.spread()) * sojourn,
          .memory = std::max(2 * correlation_time, 1.0)};
}

/// Whether a tenth of the later samples lies in stretches without an end of a busy period.
bool stays_busy(const std::vector<std::uint64_t>& ended, double stretch_in_samples) {
  const std::size_t first = ended.size() / 2;
  const auto stretch = static_cast<std::size_t>(
      std::clamp(stretch_in_samples, 1.0, std::max(1.0, static_cast<double>(first) / 4)));
  std::size_t quiet = 0;
  for (std::size_t i = first; i < ended.size(); ++i) {
    quiet += i >= stretch && ended[i] == ended[i - stretch] ? 1 : 0;
  }
  return 10 * quiet >= first;
}

PilotFindings interpret(const Samples& samples, double spacing, const PilotLimits& limits) {
  PilotFindings findings{
      .stays_busy = limits.long_busy_period == 0 ||
                    stays_busy(samples.busy_periods_ended, limits.long_busy_period / 32 / spacing)};
  for (std::size_t k = 0; k < samples.numbers.size(); ++k) {
    const SteadyState needs = time_to_settle(samples.numbers[k], samples.sojourns[k]);
    // A group shows a correlation time only if it is some three times as long.
    const double longest_visible =
        static_cast<double>(samples.numbers[k].size()) / 2 / group_count / 3;
    if (needs.memory > longest_visible ||
        needs.warm_up > static_cast<double>(samples.numbers[k].size()) / 2) {
      findings.unsettled_class = k;
      break;
    }
    findings.needed.warm_up = std::max(findings.needed.warm_up, needs.warm_up * spacing);
    findings.needed.memory = std::max(findings.needed.memory, needs.memory * spacing);
  }
  return findings;
}

PilotFindings lengthen_until_settled(const Model& model, StreamKey key, const PilotLimits& limits,
                                     const Halted& halted) {
  for (std::uint64_t spacing = 8;; spacing *= 4, ++key.block) {
    Variates variates(model, key);
    const Samples samples = with_engine(model, variates, [&](auto engine) {
      return take_samples(std::move(engine), variates, model.class_count, spacing, halted);
    });
    if (halted()) return {};
    const PilotFindings findings = interpret(samples, static_cast<double>(spacing), limits);
    if ((!findings.unsettled_class && findings.stays_busy) || samples.overflowed ||
        static_cast<double>(spacing * sample_count) >= limits.longest) {
      return findings;
    }
  }
}

}  // namespace

// The findings travel as a tally, so that all processes of a cluster get the same.
std::optional<PilotFindings> run_pilot(const Scenario& scenario, const StreamKey& streams,
                                       const PilotLimits& limits, BlockRunner& runner) {
  const Model model(scenario);
  const auto compute = [&](std::uint64_t /*block*/, const Halted& halted) -> Tally {
    const PilotFindings found = lengthen_until_settled(
        model, {streams.seed, streams.point, Purpose::pilot}, limits, halted);
    return {static_cast<double>(found.unsettled_class.value_or(model.class_count)),
            found.needed.warm_up, found.needed.memory, found.stays_busy ? 1.0 : 0.0};
  };
  std::optional<PilotFindings> findings;
  runner.run({.first = 0, .end = 1}, compute, [&](const Tally& tally) {
    findings = {.needed = {tally[1], tally[2]}, .stays_busy = tally[3] > 0};
    if (const auto k = static_cast<std::size_t>(tally[0]); k < model.class_count) {
      findings->unsettled_class = k;
    }
    return false;
  });
  return findings;
}

}  // namespace switchq::sim
