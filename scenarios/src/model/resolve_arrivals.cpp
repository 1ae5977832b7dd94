// How the customers of each class arrive.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "distributions/distribution.hpp"
#include "internal/arrivals.hpp"
#include "internal/data.hpp"
#include "limits.hpp"
#include "model/logs.hpp"
#include "model/phases.hpp"
#include "model/resolve.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

bool is_zero(double rate) { return rate == 0; }

/// Checks one matrix of arrivals, and adds it to those before it.
void add_arrivals(PhaseMatrix& sum, const PhaseMatrix& d1, const Place& place) {
  require_rates(d1, sum.size(), Diagonal::rate, place);
  if (std::ranges::all_of(d1, [](const auto& row) { return std::ranges::all_of(row, is_zero); })) {
    place.refuse("has only zeros, so nobody ever arrives");
  }
  for (std::size_t i = 0; i < sum.size(); ++i) {
    for (std::size_t j = 0; j < sum.size(); ++j) sum[i][j] += d1[i][j];
  }
}

/// Checks the matrix that holds the diagonal, and returns one of zeros of its size.
PhaseMatrix start_process(const PhaseMatrix& d0, const Place& place) {
  require_entries(d0.size(), 1, limits::phases, place);
  require_rates(d0, d0.size(), Diagonal::not_positive, place);
  PhaseMatrix zeros(d0.size(), std::vector<double>(d0.size()));
  return zeros;
}

/// Makes d0 + d1 a generator, if it is one but for rounding, and requires it to be irreducible.
void finish_process(PhaseMatrix& d0, const PhaseMatrix& d1, std::string_view with,
                    const Place& place) {
  PhaseMatrix moves = d1;
  for (std::size_t i = 0; i < d0.size(); ++i) {
    for (std::size_t j = 0; j < d0.size(); ++j) moves[i][j] += i == j ? 0 : d0[i][j];
    const double leaving = std::accumulate(moves[i].begin(), moves[i].end(), 0.0);
    const double excess = leaving + d0[i][i];
    if (std::abs(excess) > limits::probability_rounding * leaving) {
      (place / i).refuse(fmt::format(
          "must add up to 0{}, not {:g}; the entry on the diagonal would then be {:.10g}", with,
          excess, 0 - leaving));
    }
    if (std::abs(excess) > row_sum_rounding * leaving) d0[i][i] = -leaving;
  }
  if (const auto cut = unreachable_phase(moves)) {
    place.refuse(
        fmt::format("is reducible{}: phase {} never leads to phase {}, so the long run depends on "
                    "the start or leaves phases out; every phase must lead to every other",
                    with, cut->from + 1, cut->to + 1));
  }
}

void resolve_process(std::monostate /*none*/, const Place& /*place*/) {}

void resolve_process(Renewal& process, const Place& place) {
  resolve_distribution(process.gap, place / "gap");
  const double gap = mean(process.gap);
  if (gap == 0) (place / "gap").refuse("is always 0; for customers who come together, use batch");
  if (std::isinf(gap)) {
    (place / "gap").refuse("has an infinite mean, so the arrivals have no long-run rate");
  }
}

void resolve_process(Mmpp& process, const Place& place) {
  const PhaseMatrix no_arrivals = start_process(process.generator, place / "generator");
  require_entries(process.rates.size(), no_arrivals.size(), no_arrivals.size(), place / "rates");
  require_each_non_negative(process.rates, place / "rates");
  if (std::ranges::all_of(process.rates, is_zero)) {
    (place / "rates").refuse("has only zeros, so nobody ever arrives");
  }
  finish_process(process.generator, no_arrivals, "", place / "generator");
}

void resolve_process(MarkovianArrivals& process, const Place& place) {
  PhaseMatrix d1 = start_process(process.d0, place / "d0");
  add_arrivals(d1, process.d1, place / "d1");
  finish_process(process.d0, d1, " together with d1", place / "d0");
}

void resolve_process(Replay& replay, const Place& place) {
  require_positive(replay.speed_up, place / "speed_up");
  require_time_unit(replay.time_unit, place / "time_unit");
  if (!replay.log || replay.log->times.empty()) place.refuse("has no arrival times");
  const LoggedArrivals& log = *replay.log;
  const std::size_t count = log.times.size();
  require_between(static_cast<double>(log.origin), -ExactTime::largest, ExactTime::largest,
                  place / "origin");
  for (std::size_t i = 0; i < count; ++i) {
    if (log.times[i] >= 0 && log.times[i] <= limits::largest_magnitude) continue;
    require_non_negative(log.times[i], place / "time" / i);
  }
  if (!log.services.empty()) require_entries(log.services.size(), count, count, place / "service");
  if (!log.volumes.empty()) require_entries(log.volumes.size(), count, count, place / "volume");
  if (!log.rows.empty()) require_entries(log.rows.size(), count, count, place / "rows");
  require_each_non_negative(log.services, place / "service");
  require_each_non_negative(log.volumes, place / "volume");
  if (std::is_sorted(log.times.begin(), log.times.end())) return;
  LoggedArrivals sorted = log;
  replay.notes.push_back(sort_by_time(sorted).value());
  replay.log = std::make_shared<const LoggedArrivals>(std::move(sorted));
}

/// Leaves `d1` keyed by the classes' exact names.
void resolve_marked(MarkedArrivals& process, const Words& names, const Place& place) {
  PhaseMatrix d1 = start_process(process.d0, place / "d0");
  if (process.d1.empty()) (place / "d1").refuse("must give a matrix for at least one class");
  for (const auto& [name, matrix] : process.d1) {
    if (!find_class(name, names)) (place / "d1").refuse_key(name, unknown_class(name, names));
    add_arrivals(d1, matrix, place / "d1" / name);
  }
  use_exact_names(process.d1, names, place / "d1");
  finish_process(process.d0, d1, " together with all of d1", place / "d0");
}

void require_whole(const Distribution& batch, const Place& place) {
  const auto require_size = [&](double size) {
    if (size >= 1 && size <= limits::batch_size && size == std::floor(size)) return;
    place.refuse(fmt::format("must take only whole numbers from 1 to {}, but can be {}",
                             limits::batch_size, size));
  };
  if (const auto* mixture = std::get_if<Mixture>(&batch)) {
    for (const Distribution& part : mixture->of) require_whole(part, place);
  } else if (const auto* discrete = std::get_if<Discrete>(&batch)) {
    std::ranges::for_each(discrete->values, require_size);
  } else if (const auto* sample = std::get_if<Empirical>(&batch)) {
    std::ranges::for_each(*sample->values, require_size);
  } else if (const auto* constant = std::get_if<Deterministic>(&batch)) {
    require_size(constant->value);
  } else {
    place.refuse(fmt::format(
        "must take only whole numbers, but is {}; give a number, or a discrete or empirical "
        "distribution",
        to_string(batch)));
  }
}

void resolve_batch(CustomerClass& customers, const Place& place) {
  if (!customers.batch) return;
  resolve_distribution(*customers.batch, place);
  require_whole(*customers.batch, place);
  if (maximum(*customers.batch) == 1) {
    customers.batch.reset();
  } else if (log_of(customers)) {
    place.refuse("has no defined meaning with a trace, each of whose rows is one customer");
  }
}

void require_one_source(const CustomerClass& customers, bool is_marked, const Place& place) {
  const bool has_process = !std::holds_alternative<std::monostate>(customers.arrivals);
  if (is_poisson(customers) && has_process) {
    place.refuse_key("arrivals", R"(give "arrival_rate" or "arrivals", not both)");
  }
  if (is_marked && (is_poisson(customers) || has_process)) {
    (place / (has_process ? "arrivals" : "arrival_rate"))
        .refuse("must be left out, as this class arrives by marked_arrivals");
  }
  if (!is_marked && !is_poisson(customers) && !has_process) {
    place.refuse_key("arrival_rate",
                     R"("arrival_rate" is missing; give it, or "arrivals", or a matrix for this )"
                     "class in marked_arrivals.d1");
  }
}

/// Notes a log that begins after another has ended, as when one has dates and the other gaps. The
/// classes of one file share a clock, however their rows fall.
void note_separate_clocks(std::vector<CustomerClass>& classes) {
  const auto at = [](const LoggedArrivals& log, double time) {
    return static_cast<long double>(log.origin) + time;
  };
  for (CustomerClass& late : classes) {
    auto* replay = std::get_if<Replay>(&late.arrivals);
    for (const CustomerClass& early : classes) {
      const auto* other = std::get_if<Replay>(&early.arrivals);
      if (!replay || !other) continue;
      const LoggedArrivals& first = *other->log;
      const LoggedArrivals& second = *replay->log;
      if (replay->file == other->file && first.origin == second.origin) continue;
      if (at(second, second.times.front()) <= at(first, first.times.back())) continue;
      const std::string note = fmt::format(
          "the log of class {} begins after that of class {} has ended; do they share a clock?",
          in_quotes(late.name), in_quotes(early.name));
      if (std::ranges::count(replay->notes, note) == 0) replay->notes.push_back(note);
    }
  }
}

}  // namespace

void require_time_unit(std::string_view unit, const Place& place) {
  if (seconds_in(unit)) return;
  place.refuse(
      fmt::format("cannot be {}; the choices are ns, us, ms, s, min, h, d", in_quotes(unit)));
}

void resolve_arrivals(Scenario& scenario) {
  auto& marked = scenario.marked_arrivals;
  if (marked) resolve_marked(*marked, class_names(scenario.classes), Place{} / "marked_arrivals");
  for (std::size_t i = 0; i < scenario.classes.size(); ++i) {
    CustomerClass& customers = scenario.classes[i];
    const Place place = class_place(scenario, i);
    require_one_source(customers, marked && marked->d1.contains(customers.name), place);
    if (is_poisson(customers)) {
      const std::vector<double>& rates = poisson_rates(customers);
      require_entries(rates.size(), 1, limits::list_entries, place / "arrival_rate");
      require_each_non_negative(rates, place / "arrival_rate");
    }
    std::visit([&](auto& process) { resolve_process(process, place / "arrivals"); },
               customers.arrivals);
    resolve_batch(customers, place / "batch");
  }
  note_separate_clocks(scenario.classes);
}

}  // namespace switchq::scenarios
