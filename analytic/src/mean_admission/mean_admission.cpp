// Class k is admitted beside the numbers n with the chance
//
//     P(independent volumes of n + e_k fit) / P(independent volumes of n fit).
//
// The approximation is ours: see "Volumes with many values" in docs/finite-buffers.md.
#include "mean_admission/mean_admission.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "matrix_transform/matrix_transform.hpp"
#include "matrix_transform/pass.hpp"
#include "matrix_transform/size.hpp"
#include "matrix_transform/solver.hpp"
#include "product_form/grid.hpp"

namespace switchq::analytic {
namespace {

using product_form::Budget;
using product_form::Fit;

constexpr const char* approximate_row =
    "approximation: the error of the method itself is not included";

/// The coarser grid has this many cells to a mean volume, within these bounds. Empirical: the
/// grids then move the results by far less than the approximation does.
constexpr double cells_per_volume = 6;
constexpr double fewest_cells = 64;
constexpr double most_cells = 2048;
/// For the convolutions: about half a minute.
constexpr double convolution_budget = 3e10;

class MeanAdmission final : public matrix::Admission {
 public:
  /// Numbers are left out if the chance that they fit, times `load` to their sum, is below `cut`.
  MeanAdmission(const Scenario& scenario, product_form::Grid grid, double load, double cut,
                Budget& budget)
      : grid_(std::move(grid)),
        space_(scenario, grid_.laws, grid_.step, scenario.volume_limit.value_or(0)),
        load_(load),
        cut_(cut),
        budget_(budget) {}

  [[nodiscard]] const std::vector<Atom>& volumes(std::size_t /*k*/) const override {
    return one_kind_;
  }

  [[nodiscard]] bool holds_volume_of(std::size_t /*k*/) const override { return true; }

  [[nodiscard]] double held_volume(const matrix::Holding& holding) const override {
    const Fit fit = fit_of(holding.counts, 0);
    return ratio(fit.held, fit.weight);
  }

  [[nodiscard]] matrix::AdmissionChance chance(const matrix::Holding& holding, std::size_t k,
                                               double /*volume*/) const override {
    const Fit fit = fit_of(holding.counts, k);
    const std::size_t present = std::reduce(holding.counts.begin(), holding.counts.end());
    if (fit.admitted * power(load_, present + 1) < cut_) return {.refused = 1};
    const Wide all = fit.admitted + fit.refused;
    return {ratio(fit.admitted, all), ratio(fit.refused, all)};
  }

  [[nodiscard]] bool is_exact() const override { return false; }

 private:
  [[nodiscard]] Fit fit_of(const std::vector<std::size_t>& counts, std::size_t k) const {
    return space_.fit(total_volume(counts), k, budget_);
  }

  /// From that of one customer fewer, which the search for the contents has usually met already.
  const product_form::Measure& total_volume(const std::vector<std::size_t>& counts) const {
    if (const auto known = totals_.find(counts); known != totals_.end()) return known->second;
    std::vector<std::size_t> fewer = counts;
    const auto present = std::ranges::find_if(fewer, [](std::size_t count) { return count > 0; });
    if (present == fewer.end()) return totals_[counts] = product_form::nothing_held();
    --*present;
    product_form::Measure total =
        convolve(total_volume(fewer), grid_.laws[present - fewer.begin()].probabilities,
                 space_.ceiling, budget_);
    bytes_ += static_cast<double>(total.size() * sizeof(product_form::Term));
    if (bytes_ > matrix::most_bytes) throw product_form::OutOfWork();
    return totals_[counts] = std::move(total);
  }

  product_form::Grid grid_;
  mutable product_form::LatticeSpace space_;
  double load_;
  double cut_;
  Budget& budget_;
  std::vector<Atom> one_kind_ = {{0, 1}};
  mutable std::map<std::vector<std::size_t>, product_form::Measure> totals_;
  mutable double bytes_ = 0;
};

/// How many customers of class k fill the limit, if each has the mean volume.
double typical_room(const Scenario& scenario, std::size_t k) {
  return std::max(1.0, volume_room(scenario) / mean(scenario.classes[k].volume));
}

/// Roughly the most by which one more customer can make a state likelier, volume apart.
double rough_load(const Scenario& scenario) {
  double load = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) == 0) continue;
    const CustomerClass& customers = scenario.classes[k];
    load += customer_rates(scenario, k).most * mean(customers.service) /
            std::ranges::min(customers.service_speed);
  }
  return std::max(load, 1.0);
}

/// The numbers that fit with a chance above the finer cut fill a simplex. Its edges are those of
/// exponential volumes, whose number within a limit is Poisson.
double rough_states(const Scenario& scenario) {
  double box = 1;
  double simplex = 1;
  double classes = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) == 0) continue;
    const double typical = typical_room(scenario, k);
    const double most = typical + 8 * std::sqrt(typical) + 10;
    box *= 1 + std::min(most, class_room(scenario, k));
    ++classes;
    simplex *= 1 + std::min(most, system_room(scenario)) / classes;
  }
  return std::min(box, simplex) * arrival_phase_count(scenario);
}

Applicability mean_admission_conditions(const Scenario& scenario) {
  const auto refuse = [](std::string why) {
    return Applicability{Method::mean_admission, false, std::move(why)};
  };
  if (!scenario.volume_limit) return refuse("no volume limit refuses anybody");
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& customers = scenario.classes[k];
    if (class_room(scenario, k) == unbounded && share_of_zeros(customers.volume) > 0) {
      return refuse(fmt::format("customers of {} may have no volume, so its room is unbounded",
                                class_label(customers)));
    }
    if (std::string why = matrix::objection_to_times(scenario, k); !why.empty()) return refuse(why);
  }
  if (const double states = rough_states(scenario); states > matrix::most_states) {
    return refuse(
        fmt::format("the numbers present take about {:.2g} states, and the limit is {:.7g}", states,
                    matrix::most_states));
  }
  return {Method::mean_admission, true,
          "an approximation that admits by the mean chance of fitting; never chosen by auto"};
}

/// Twice: the second time on a finer grid and with more states. The distance is the error.
Solution solve_by_mean_admission(const Scenario& scenario, const SolveOptions& options) {
  // Under overload the room fills with more and smaller customers.
  const double load = rough_load(scenario);
  double cells = fewest_cells;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) == 0 || maximum(scenario.classes[k].volume) == 0) continue;
    cells = std::clamp(cells_per_volume * typical_room(scenario, k) * load, cells, most_cells);
  }
  product_form::Grids grids(scenario, cells);
  Budget budget(convolution_budget, options);
  const auto solve_with = [&](double cut) -> Solution {
    try {
      const MeanAdmission admission(scenario, grids.next(budget), load, cut, budget);
      const matrix::SizedSpace sized = matrix::sized_space(scenario, admission);
      if (!sized.space) return {{}, {sized.description}};
      return matrix::solve_in(*sized.space, options, Method::mean_admission);
    } catch (const product_form::OutOfWork&) {
      if (is_interrupted(options)) return {};
      return {{}, {"the sums of so many volumes take too long to compute"}};
    }
  };
  Solution coarse = solve_with(1e-10);
  if (coarse.rows.empty()) return coarse;
  Solution fine = solve_with(1e-14);

  std::map<Quantity, Computed> earlier;
  for (const Computed& row : coarse.rows) earlier[row.quantity] = row;
  const std::vector<Metric>& metrics = mean_admission_method().metrics;
  std::erase_if(fine.rows, [&](const Computed& row) {
    return !earlier.contains(row.quantity) ||
           std::ranges::find(metrics, row.quantity.metric) == metrics.end();
  });
  for (Computed& row : fine.rows) {
    if (!row.value) continue;
    row.error_estimate += std::abs(*row.value - earlier[row.quantity].value.value_or(0));
    row.note = approximate_row;
  }
  if (!fine.rows.empty()) {
    fine.notes.emplace_back(
        "this is an approximation, whose blocking can be off by half; simulate to check it");
  }
  return fine;
}

}  // namespace

const MethodDescription& mean_admission_method() {
  static const MethodDescription description{
      .method = Method::mean_admission,
      // These would need the volume of a given customer or class.
      .features = matrix_transform_method().features.without(
          {Feature::class_volume_limit, Feature::volume_threshold, Feature::service_per_volume}),
      .metrics = stationary_metrics({Metric::busy_period_lst, Metric::busy_period_variance,
                                     Metric::mean_wait, Metric::wait_probability}),
      .conditions = mean_admission_conditions,
      .solve = solve_by_mean_admission,
      .is_exact = false};
  return description;
}

}  // namespace switchq::analytic
