#include "run/campaign.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model.hpp"
#include "estimate/estimators.hpp"
#include "measure/request.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// However long they turn out, so that their spread is known to about a fifth.
constexpr std::uint64_t fewest_blocks = 16;
/// Of the nominal budget: 32 blocks, enough for a first look at the intervals.
constexpr double first_look = 1.0 / 8;
/// A projection from few events can be far off, so no step multiplies the effort by more.
constexpr double longest_step = 8;
/// On top of the projected effort, so that the next look usually finds the precision reached. From
/// 256 batches the variance is known to 9%.
constexpr double effort_to_spare = 1.15;

}  // namespace

Campaign::Campaign(const Scenario& scenario, const SimulateOptions& options, BlockRunner& runner)
    : scenario_(scenario), settings_(scenario.run), options_(options), runner_(runner) {}

void Campaign::add(std::shared_ptr<Experiment> experiment, Review review) {
  const double expected = experiment->budget().amount > 0 ? 1 : 0;
  parts_.push_back(
      {.experiment = std::move(experiment), .review = std::move(review), .expected = expected});
}

bool Campaign::run() { return settings_.relative_error ? run_to_precision() : run_to_budget(); }

bool Campaign::advance(Part& part, double goal) {
  const auto wants_more = [&] { return part.spent < goal || part.blocks < fewest_blocks; };
  if (goal == 0 || !wants_more()) return true;
  Experiment& experiment = *part.experiment;
  bool suits = true;
  runner_.run(
      {.first = part.blocks},
      [&](std::uint64_t block, const Halted& halted) {
        return experiment.run_block(block, halted);
      },
      [&](const Tally& tally) {
        suits = !tally.empty();
        if (!suits) return false;
        experiment.fold(tally);
        ++part.blocks;
        part.arrivals += tally[arrivals_spent];
        part.effort += tally[experiment.budget().unit];
        part.spent = part.effort / experiment.budget().amount;
        report_progress();
        return wants_more();
      });
  return suits;
}

double Campaign::share_of_first_look() const {
  return first_look * std::min(1.0, usual_arrivals / nominal_budget(settings_).amount);
}

bool Campaign::take_first_look() { return spend(share_of_first_look()); }

bool Campaign::spend(double share) {
  return std::ranges::all_of(parts_,
                             [&](Part& part) { return advance(part, share * part.expected); });
}

// Several experiments take turns, so that each has something to show if the run is cut short.
bool Campaign::run_to_budget() {
  double share = parts_.size() > 1 ? share_of_first_look() : 1;
  for (;; share = std::min(1.0, longest_step * share)) {
    if (!spend(share)) return false;
    if (share == 1) return true;
    end_needless_parts();
  }
}

// Such as the direct run, when only losses are wanted and all of them come from splitting.
void Campaign::end_needless_parts() {
  const Request request(scenario_, options_.metrics);
  std::vector<bool> is_needed(parts_.size());
  for (const auto& [row, owner] : owned_rows()) {
    const bool adds_to_loss = request.has(Metric::loss_probability) &&
                              recipe_of(row.quantity.metric).observed == Observed::losses;
    if ((request.has(row.quantity) || adds_to_loss) && !is_certain(row)) is_needed[owner] = true;
  }
  // The last part may yet give rows that it has not given so far.
  for (std::size_t i = 0; i + 1 < parts_.size(); ++i) {
    if (!is_needed[i]) parts_[i].expected = std::min(parts_[i].expected, parts_[i].spent);
  }
}

// Looking after every block would stop at the first lucky dip of the spread. Instead each look
// projects the effort needed, and the next one comes only after that has been spent.
bool Campaign::run_to_precision() {
  const double ceiling =
      stated_budget(settings_).value_or(Budget{never}).amount / nominal_budget(settings_).amount;
  if (!take_first_look()) return false;
  for (bool advanced = true; advanced && !runner_.cut_short();) {
    project_needs();
    advanced = false;
    for (Part& part : parts_) {
      part.expected = std::min(part.expected, ceiling);
      if (part.spent >= part.expected) continue;
      if (!advance(part, std::min(part.expected, longest_step * part.spent))) return false;
      advanced = true;
    }
  }
  return true;
}

void Campaign::project_needs() {
  for (Part& part : parts_) part.expected = part.spent;
  for (const auto& [row, owner] : owned_rows()) {
    if (!is_target(row) || !row.value) continue;
    if (is_loss(row.quantity.metric) && *row.value == 0 && !awaits_unseen_losses_) continue;
    const double too_wide = shortfall(row);
    // An interval that is narrow enough many times over and still unreliable will stay so.
    if (too_wide <= (row.reliable ? 1 : 0.25)) continue;
    Part& part = parts_[owner];
    const double growth =
        std::clamp(effort_to_spare * too_wide * too_wide, row.reliable ? 1.2 : 2, 1e6);
    part.expected = std::max(part.expected, growth * part.spent);
  }
}

bool Campaign::is_target(const Estimate& row) const {
  const std::optional<std::size_t> k = row.quantity.customer_class;
  if (!row.value && k && !can_enter(scenario_, *k)) return false;
  return std::ranges::find(settings_.target, row.quantity.metric) != settings_.target.end() &&
         !is_certain(row);
}

double Campaign::shortfall(const Estimate& row) const {
  const double half_width = (row.interval.high - row.interval.low) / 2;
  const double allowed = settings_.relative_error.value_or(never) * std::abs(row.value.value_or(0));
  return half_width == 0 ? 0 : half_width / allowed;
}

bool Campaign::is_precise() const {
  if (!settings_.relative_error) return true;
  return std::ranges::all_of(rows(), [this](const Estimate& row) {
    return !is_target(row) || (row.value && row.reliable && shortfall(row) <= 1);
  });
}

std::vector<Campaign::OwnedRow> Campaign::owned_rows() const {
  std::map<Quantity, OwnedRow> heard;
  for (std::size_t owner = 0; owner < parts_.size(); ++owner) {
    std::vector<Estimate> rows = parts_[owner].experiment->rows();
    if (parts_[owner].review) parts_[owner].review(rows);
    for (Estimate& row : rows) heard[row.quantity] = {row, owner};
  }
  add_up_losses(heard);
  std::vector<OwnedRow> rows;
  for (auto& [quantity, owned] : heard) {
    owned.row.interval = interval_at(owned.row, settings_.confidence);
    rows.push_back(std::move(owned));
  }
  return rows;
}

// Where one way of being lost comes from an experiment of its own, the whole loss must follow it.
void Campaign::add_up_losses(std::map<Quantity, OwnedRow>& heard) {
  const auto doubt = [](const OwnedRow& of) {
    return std::hypot(of.row.std_error, of.row.shape.unseen_event);
  };
  for (auto& [quantity, loss] : heard) {
    if (quantity.metric != Metric::loss_probability) continue;
    std::map<std::size_t, OwnedRow> by_part;
    bool all_known = true;
    for (const Metric way : {Metric::blocking_probability, Metric::preemption_loss_probability,
                             Metric::push_out_probability, Metric::abandonment_probability}) {
      const OwnedRow& owned = heard.at({way, quantity.customer_class});
      all_known &= owned.row.value.has_value();
      const auto [sum, is_first] = by_part.emplace(owned.part, owned);
      if (!is_first) sum->second.row = either_of(quantity, sum->second.row, owned.row, false);
    }
    if (!all_known || by_part.rbegin()->first <= loss.part) continue;
    loss = by_part.rbegin()->second;
    loss.row.quantity = quantity;
    for (auto part = std::next(by_part.rbegin()); part != by_part.rend(); ++part) {
      const OwnedRow& more = part->second;
      loss = {either_of(quantity, loss.row, more.row),
              doubt(more) > loss.row.std_error ? more.part : loss.part};
    }
  }
}

std::vector<Estimate> Campaign::rows() const {
  std::vector<Estimate> rows;
  for (OwnedRow& owned : owned_rows()) rows.push_back(std::move(owned.row));
  return rows;
}

std::uint64_t Campaign::arrivals() const {
  double arrivals = 0;
  for (const Part& part : parts_) arrivals += part.arrivals;
  return static_cast<std::uint64_t>(arrivals);
}

void Campaign::report_progress() const {
  if (!options_.progress) return;
  double spent = 0;
  double expected = 0;
  for (const Part& part : parts_) {
    const double size = in_arrivals(part.experiment->budget()).amount;
    spent += size * std::min(part.spent, part.expected);
    expected += size * part.expected;
  }
  const double of_time = runner_.seconds() / settings_.max_seconds.value_or(never);
  options_.progress(std::min(1.0, std::max(spent / expected, of_time)));
}

}  // namespace switchq::sim
