// Spends a run's budget on its experiments, and decides when to stop.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "experiment/experiment.hpp"

namespace switchq::sim {

class Campaign {
 public:
  /// Lets the owner of an experiment drop or mark its rows.
  using Review = std::function<void(std::vector<Estimate>&)>;

  Campaign(const Scenario& scenario, const SimulateOptions& options, BlockRunner& runner);

  /// Where two experiments give the same quantity, the one added later is heard. An experiment with
  /// no budget is never run, and only its rows are used.
  void add(std::shared_ptr<Experiment> experiment, Review review = {});

  /// False if an experiment turned out not to suit the system. Experiments may be added after
  /// any of these, and the next call goes on from there.
  bool take_first_look();
  /// Takes each experiment to this share of its budget.
  bool spend(double share);
  bool run();

  /// A run to a precision will not be prolonged for a blocking or loss that has never been seen.
  void give_up_on_unseen_losses() { awaits_unseen_losses_ = false; }

  /// With intervals, in the order of their quantities.
  [[nodiscard]] std::vector<Estimate> rows() const;
  [[nodiscard]] std::uint64_t arrivals() const;
  /// False if `relative_error` was asked for and not reached.
  [[nodiscard]] bool is_precise() const;

 private:
  struct Part {
    std::shared_ptr<Experiment> experiment;
    Review review;
    std::uint64_t blocks = 0;
    double arrivals = 0;
    /// In the unit of the experiment's budget.
    double effort = 0;
    /// Both as multiples of the experiment's budget.
    double spent = 0;
    double expected = 1;
  };

  struct OwnedRow {
    Estimate row;
    std::size_t part = 0;
  };

  bool advance(Part& part, double goal);
  [[nodiscard]] double share_of_first_look() const;
  bool run_to_budget();
  void end_needless_parts();
  bool run_to_precision();
  /// Sets each part's `expected` from the intervals so far.
  void project_needs();
  /// The half-width of a row over the one asked for.
  [[nodiscard]] double shortfall(const Estimate& row) const;
  [[nodiscard]] bool is_target(const Estimate& row) const;
  [[nodiscard]] std::vector<OwnedRow> owned_rows() const;
  static void add_up_losses(std::map<Quantity, OwnedRow>& heard);
  void report_progress() const;

  const Scenario& scenario_;
  const RunSettings& settings_;
  const SimulateOptions& options_;
  BlockRunner& runner_;
  std::vector<Part> parts_;
  bool awaits_unseen_losses_ = true;
};

}  // namespace switchq::sim
