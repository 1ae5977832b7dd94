#include "rare/survey.hpp"

#include <cmath>

namespace switchq::sim {
namespace {

/// Of a block's effort. More would go to common states; less, and copies would have few ancestors.
constexpr double share_of_original = 1.0 / 8;

/// A gauge is taken to go no higher after this many arrivals at its top, or the second number if
/// the budget allows no more.
constexpr double ample_visits = 1000;
constexpr double tolerable_visits = 100;

int depth_of(double probability) { return static_cast<int>(std::ceil(-std::log2(probability))); }

}  // namespace

Survey::Survey(const SplitSystem& system, const StreamKey& streams, double usual_effort,
               double most_effort, BlockRunner& runner)
    : system_(system),
      slots_(system.model.class_count),
      next_stream_{streams.seed, streams.point, Purpose::rare_pilot},
      usual_effort_(usual_effort),
      rarities_(system.gauges.all.size()),
      blocking_(system.model.class_count) {
  // Later rounds have more levels to feed.
  constexpr double growth = 1.3;
  double effort = std::clamp(usual_effort / 128, 0x1p12, 0x1p18);
  do {
    run_round(effort, runner);
    effort *= growth;
  } while (!runner.cut_short() && !is_finished() && effort_ + effort <= most_effort);
  pursues_unknown_ = false;
}

void Survey::run_round(double effort, BlockRunner& runner) {
  const double blocks = std::max(2.0, std::ceil(effort / std::max(0x1p16, 4 * warm_up())));
  SplitPlan round = plan(effort / blocks);
  round.counts_readings = true;
  round.most_effort = 8 * (effort / blocks + warm_up() + overrun_) + usual_effort_ / 32;
  const int unsplit_depth = unsplit(effort / blocks);

  Tally totals(slots_.slots.size());
  std::vector<ReadingCounts> counts(rarities_.size());
  const StreamKey first = next_stream_;
  next_stream_.block += static_cast<std::uint64_t>(blocks);
  runner.run(
      {first.block, next_stream_.block},
      [&](std::uint64_t block, const Halted& halted) {
        return run_split_block(system_, round, {first.seed, first.point, first.purpose, block},
                               halted);
      },
      [&](const Tally& tally) {
        for (Slot slot = 0; slot < totals.size(); ++slot) totals[slot] += tally[slot];
        for (Slot slot = totals.size(); slot < tally.size(); slot += 3) {
          counts[static_cast<std::size_t>(tally[slot])].add(
              static_cast<std::size_t>(tally[slot + 1]), tally[slot + 2]);
        }
        return true;
      });

  const int last_depth = deepest();
  for (std::size_t j = 0; j < counts.size(); ++j) {
    rarities_[j].learn(counts[j], unsplit_depth, last_depth);
  }
  learn_blocking(totals);
  arrivals_ += totals[arrivals_spent];
  effort_ += totals[slots_.effort];
  const double originals = totals[slots_.original_arrivals];
  overrun_ = std::max(overrun_ / 2, originals / blocks - round.original_arrivals);
  copy_effort_ += totals[slots_.effort_of_copies];
  nominal_copy_effort_ +=
      std::ldexp(originals, -unsplit_depth) * std::max(0, last_depth - unsplit_depth);
}

void Survey::learn_blocking(const Tally& totals) {
  for (const std::size_t k : system_.wanted) {
    const SplitSlots::OfClass& of = slots_.classes[k];
    if (totals[of.refused] > 0) blocking_[k] = totals[of.refused] / totals[of.offered];
  }
}

bool Survey::is_out_of_reach(const Limit& limit) const {
  const Rarity& rarity = rarities_[limit.gauge];
  const int rarest = depth_of(rarest_blocking);
  if (rarity.depth() >= rarest || rarity.visits_at_top() > usual_effort_ / 64 + ample_visits) {
    return true;
  }
  // A service that drags on can fill any queue that there is time to fill.
  const bool may_drag = std::ranges::any_of(system_.gauges.all, &Gauge::per_age);
  if (may_drag && limit.reading < usual_effort_) return false;
  // The margin is for tails that are heavier than the start suggests.
  constexpr double margin = 8;
  constexpr int shallowest_to_judge = 6;
  return rarity.depth() >= shallowest_to_judge &&
         margin * (rarity.threshold(rarity.depth()) + 1) * rarest / rarity.depth() < limit.reading;
}

Survey::Outlook Survey::outlook(std::size_t k) const {
  if (blocking_[k] >= rarest_blocking) return Outlook::reached;
  const bool hopeless = std::ranges::all_of(
      system_.gauges.limits[k], [this](const Limit& limit) { return is_out_of_reach(limit); });
  return hopeless ? Outlook::out_of_reach : Outlook::unknown;
}

int Survey::needed_depth() const {
  int depth = 0;
  for (const std::size_t k : system_.wanted) {
    if (outlook(k) == Outlook::reached) depth = std::max(depth, depth_of(blocking_[k]));
    if (outlook(k) == Outlook::unknown && pursues_unknown_) return depth_of(rarest_blocking);
  }
  return depth;
}

int Survey::deepest() const {
  int depth = 0;
  for (const Rarity& rarity : rarities_) depth = std::max(depth, rarity.depth());
  return std::min(depth, needed_depth());
}

bool Survey::gauges_are_explored(int depth, double visits_at_top) const {
  return std::ranges::all_of(rarities_, [&](const Rarity& rarity) {
    return rarity.depth() >= depth || rarity.visits_at_top() >= visits_at_top;
  });
}

bool Survey::is_thorough(std::size_t k) const {
  return gauges_are_explored(depth_of(blocking_[k]), tolerable_visits);
}

bool Survey::is_finished() const {
  return gauges_are_explored(needed_depth(), ample_visits) &&
         std::ranges::none_of(system_.wanted,
                              [this](std::size_t k) { return outlook(k) == Outlook::unknown; });
}

double Survey::original_arrivals(double effort) const {
  return std::ceil(deepest() == 0 ? effort : std::max(share_of_original * effort, warm_up() / 2));
}

int Survey::unsplit(double effort) const {
  const double original = original_arrivals(effort) + overrun_;
  const double for_copies = std::max(effort - original, original + warm_up());
  const double per_level = original * copy_effort_ / nominal_copy_effort_;
  int depth = 1;
  while (std::ldexp(per_level, -depth) * (deepest() - depth) > for_copies) ++depth;
  return depth;
}

SplitPlan Survey::plan(double effort) const {
  // One original that finds its way to the top can take far more than the usual effort.
  const double longest_family = std::clamp(2 * usual_effort_, 0x1p19, 0x1p25);
  SplitPlan plan{.original_arrivals = original_arrivals(effort),
                 .most_effort = 64 * (effort + warm_up() + overrun_) + longest_family};
  for (int depth = unsplit(effort), last = deepest(); depth <= last; ++depth) {
    std::vector<double>& thresholds = plan.thresholds.emplace_back();
    for (const Rarity& rarity : rarities_) thresholds.push_back(rarity.threshold(depth));
  }
  return plan;
}

}  // namespace switchq::sim
