#include "rare/pilot_run.hpp"

#include <algorithm>
#include <cmath>

#include "rare/splitting.hpp"

namespace switchq::sim {
namespace {

// The constants of this file are empirical, on the systems of `calibrate rare` and of the tests.
// They decide where the effort goes, and when to give up. None can bias an estimate.

/// Of a block's effort. More would go to common states; less, and copies would have few ancestors.
constexpr double share_of_original = 1.0 / 8;

/// A copy lives on until it is this many levels below the one at which it was made. Otherwise most
/// copies would end before they had been worth making.
constexpr int prolongation = 1;

/// The first round takes this share of the usual effort, within bounds. Each later one takes more,
/// since it has more levels to fill.
constexpr double share_of_first_round = 1.0 / 128;
constexpr double least_first_round = 0x1p12;
constexpr double most_first_round = 0x1p18;
constexpr double growth_of_rounds = 1.3;

/// A round is cut into blocks of this effort, or of this many warm-ups.
constexpr double pilot_block = 0x1p16;
constexpr double warm_ups_in_a_pilot_block = 4;

/// A function is taken to go no higher after this many arrivals at its top, or after the second
/// number if the budget allows no more.
constexpr double ample_visits = 1000;
constexpr double tolerable_visits = 100;
/// A limit above that top is given up after a further number of visits: this share of the budget.
constexpr double share_spent_at_top = 1.0 / 64;

/// A block is abandoned at this multiple of its planned effort, plus an allowance for one original
/// whose copies find their way to the top: a share of the budget in the pilot run, and later a
/// multiple of it, within bounds.
constexpr double most_overspending_in_pilot = 8;
constexpr double allowance_in_pilot = 1.0 / 32;
constexpr double most_overspending = 64;
constexpr double allowance = 2;
constexpr double least_allowance = 0x1p19;
constexpr double most_allowance = 0x1p25;

/// In the race, splitting with and without the tilt each get this share of the usual effort, within
/// bounds. Where the race is close, it hardly matters who wins.
constexpr double share_of_race = 1.0 / 32;
constexpr double least_race = 0x1p14;
constexpr double most_race = 0x1p18;
constexpr int race_blocks = 16;

int depth_of(double probability) { return static_cast<int>(std::ceil(-std::log2(probability))); }

}  // namespace

PilotRun::PilotRun(const SplitSystem& system, const StreamKey& streams, double usual_effort,
                   double most_effort, BlockRunner& runner)
    : system_(system),
      next_stream_{streams.seed, streams.point, Purpose::rare_pilot},
      usual_effort_(usual_effort),
      totals_(system.slots.slots.size()),
      rarities_(system.rules.size()),
      handicaps_{std::vector<int>(system.rules.size())},
      probabilities_(system.wanted.size()) {
  double effort =
      std::clamp(usual_effort * share_of_first_round, least_first_round, most_first_round);
  do {
    run_round(effort, runner);
    effort *= growth_of_rounds;
  } while (!runner.cut_short() && !is_finished() && effort_spent() + effort <= most_effort);
  pursues_unknown_ = false;
  handicaps_ = choose_handicaps(system, totals_);
  if (!system.tilt || needed_depth() == 0) return;
  const double tilted_cost = cost_of_precision(true, runner);
  tilts_ = tilted_cost < never && tilted_cost < cost_of_precision(false, runner);
}

void PilotRun::run_blocks(const SplitPlan& plan, std::uint64_t count, BlockRunner& runner,
                          const std::function<void(const Tally&)>& fold) {
  const StreamKey first = next_stream_;
  next_stream_.block += count;
  runner.run(
      {first.block, next_stream_.block},
      [&](std::uint64_t block, const Halted& halted) {
        return run_split_block(system_, plan, {first.seed, first.point, first.purpose, block},
                               halted);
      },
      [&](const Tally& tally) {
        fold(tally);
        return true;
      });
}

double PilotRun::cost_of_precision(bool tilted, BlockRunner& runner) {
  const SplitSlots& slots = system_.slots;
  const double effort = std::clamp(usual_effort_ * share_of_race, least_race, most_race);
  SplitPlan heat = plan_with(effort / race_blocks, tilted);
  heat.most_effort = most_overspending_in_pilot * effort / race_blocks + effort;
  std::vector<double> sums(probabilities_.size());
  std::vector<double> squares(sums.size());
  double spent = 0;
  run_blocks(heat, race_blocks, runner, [&](const Tally& tally) {
    race_arrivals_ += tally[arrivals_spent];
    spent += tally[slots.abandoned] > 0 ? never : tally[slots.effort];
    for (std::size_t loss = 0; loss < sums.size(); ++loss) {
      const auto [kind, k] = system_.wanted[loss];
      const double lost = tally[slots.classes[k].lost(kind)];
      sums[loss] += lost;
      squares[loss] += lost * lost;
    }
  });
  double worst = 0;
  for (std::size_t loss = 0; loss < sums.size(); ++loss) {
    if (outlook(loss) != Outlook::reached) continue;
    if (sums[loss] == 0) return never;
    worst = std::max(worst, squares[loss] / sums[loss] / sums[loss] - 1.0 / race_blocks);
  }
  return spent * worst;
}

void PilotRun::run_round(double effort, BlockRunner& runner) {
  const SplitSlots& slots = system_.slots;
  const double blocks = std::max(
      2.0, std::ceil(effort / std::max(pilot_block, warm_ups_in_a_pilot_block * warm_up())));
  SplitPlan round = plan_with(effort / blocks, false);
  round.is_pilot = true;
  round.most_effort = most_overspending_in_pilot * (effort / blocks + warm_up() + overrun_) +
                      allowance_in_pilot * usual_effort_;
  const int unsplit_depth = unsplit(effort / blocks);

  Tally totals(totals_.size());
  std::vector<ReadingCounts> counts(rarities_.size());
  run_blocks(round, static_cast<std::uint64_t>(blocks), runner, [&](const Tally& tally) {
    for (Slot slot = 0; slot < totals.size(); ++slot) totals[slot] += tally[slot];
    for (Slot slot = totals.size(); slot < tally.size(); slot += 3) {
      counts[static_cast<std::size_t>(tally[slot])].add(static_cast<std::size_t>(tally[slot + 1]),
                                                        tally[slot + 2]);
    }
  });

  const int last_depth = deepest();
  for (std::size_t j = 0; j < counts.size(); ++j) {
    rarities_[j].learn(counts[j], unsplit_depth, last_depth);
  }
  for (std::size_t loss = 0; loss < probabilities_.size(); ++loss) {
    const auto [kind, k] = system_.wanted[loss];
    const double lost = totals[slots.classes[k].lost(kind)];
    const double offered = totals[slots.classes[k].offered(kind)];
    if (lost > 0 && offered > 0) probabilities_[loss] = lost / offered;
  }
  for (Slot slot = 0; slot < totals.size(); ++slot) totals_[slot] += totals[slot];
  const double originals = totals[slots.original_arrivals];
  overrun_ = std::max(overrun_ / 2, originals / blocks - round.original_arrivals);
  copy_effort_ += totals[slots.effort_of_copies];
  copied_arrivals_ +=
      std::ldexp(originals, -unsplit_depth) * std::max(0, last_depth - unsplit_depth);
}

bool PilotRun::is_out_of_reach(const Limit& limit) const {
  const Rarity& rarity = rarities_[limit.function];
  const int rarest = depth_of(rarest_loss);
  if (rarity.depth() >= rarest ||
      rarity.visits_at_top() > share_spent_at_top * usual_effort_ + ample_visits) {
    return true;
  }
  // One long service can fill any queue that the budget has enough arrivals for.
  const bool may_drag =
      std::ranges::any_of(system_.importance.functions, &ImportanceFunction::per_age);
  if (may_drag && limit.reading < usual_effort_) return false;
  // Extend the thresholds in a straight line, with a margin for tails that grow heavier.
  constexpr double margin = 8;
  constexpr int shallowest_to_judge = 6;
  return rarity.depth() >= shallowest_to_judge &&
         margin * (rarity.threshold(rarity.depth()) + 1) * rarest / rarity.depth() < limit.reading;
}

PilotRun::Outlook PilotRun::outlook(std::size_t loss) const {
  if (probabilities_[loss] >= rarest_loss) return Outlook::reached;
  const bool hopeless =
      std::ranges::all_of(system_.importance.limits[system_.wanted[loss].customer_class],
                          [this](const Limit& limit) { return is_out_of_reach(limit); });
  return hopeless ? Outlook::out_of_reach : Outlook::unknown;
}

int PilotRun::needed_depth() const {
  int depth = 0;
  for (std::size_t loss = 0; loss < probabilities_.size(); ++loss) {
    if (outlook(loss) == Outlook::reached) depth = std::max(depth, depth_of(probabilities_[loss]));
    if (outlook(loss) == Outlook::unknown && pursues_unknown_) return depth_of(rarest_loss);
  }
  return depth;
}

int PilotRun::deepest() const {
  int depth = 0;
  for (const Rarity& rarity : rarities_) depth = std::max(depth, rarity.depth());
  return std::min(depth, needed_depth());
}

bool PilotRun::functions_are_explored(int depth, double visits_at_top) const {
  return std::ranges::all_of(rarities_, [&](const Rarity& rarity) {
    return rarity.depth() >= depth || rarity.visits_at_top() >= visits_at_top;
  });
}

bool PilotRun::is_thorough(std::size_t loss) const {
  return functions_are_explored(depth_of(probabilities_[loss]), tolerable_visits);
}

bool PilotRun::is_finished() const {
  for (std::size_t loss = 0; loss < probabilities_.size(); ++loss) {
    if (outlook(loss) == Outlook::unknown) return false;
  }
  return functions_are_explored(needed_depth(), ample_visits);
}

double PilotRun::original_arrivals(double effort) const {
  return std::ceil(deepest() == 0 ? effort : std::max(share_of_original * effort, warm_up() / 2));
}

// Every level has about as many trials as level 0's depth has arrivals of the original, so each
// step down of that depth halves the effort of the copies.
int PilotRun::unsplit(double effort) const {
  const double original = original_arrivals(effort) + overrun_;
  const double for_copies = std::max(effort - original, original + warm_up());
  const double per_level = original * handicaps_.share_of_copies * copy_effort_ / copied_arrivals_;
  int depth = 1;
  while (std::ldexp(per_level, -depth) * (deepest() - depth) > for_copies) ++depth;
  return depth;
}

std::vector<double> PilotRun::thresholds_at(int depth) const {
  std::vector<double> thresholds;
  for (std::size_t j = 0; j < rarities_.size(); ++j) {
    thresholds.push_back(rarities_[j].threshold(std::max(1, depth + handicaps_.depths[j])));
  }
  return thresholds;
}

SplitPlan PilotRun::plan_with(double effort, bool tilted) const {
  SplitPlan plan{
      .original_arrivals = original_arrivals(effort),
      .most_effort = most_overspending * (effort + warm_up() + overrun_) +
                     std::clamp(allowance * usual_effort_, least_allowance, most_allowance)};
  if (tilted && system_.tilt) {
    plan.tilt = &*system_.tilt;
    plan.tilted_effort = effort;
  }
  // A tilted trial needs the levels of common states too, since its weight falls from the start.
  const int first = tilted ? 0 : unsplit(effort);
  for (int depth = first, last = std::max(first, deepest()); depth <= last; ++depth) {
    plan.levels.push_back({thresholds_at(depth), thresholds_at(depth - prolongation)});
  }
  return plan;
}

}  // namespace switchq::sim
