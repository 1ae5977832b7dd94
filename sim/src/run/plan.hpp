// Which experiments a system needs, given what is known about its load.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiment/stationary.hpp"
#include "rare/rare_events.hpp"
#include "run/campaign.hpp"

namespace switchq::sim {

/// Starts out hopeful, with regeneration for every class not known to be unstable, and retreats
/// each time that a busy period refuses to end.
class Plan {
 public:
  Plan(const Scenario& scenario, const SimulateOptions& options);

  void add_experiments_to(Campaign& campaign);

  /// Runs the campaign, and turns to splitting for the blocking that needs it. False if the system
  /// did not empty.
  bool carry_out(Campaign& campaign, BlockRunner& runner);

  /// Finds out why the system did not empty, and changes the plan to suit.
  void retreat(BlockRunner& runner);

  [[nodiscard]] std::string estimator() const;
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] std::vector<CustomerCounts> counts() const;
  /// Those that the campaign knows nothing of.
  [[nodiscard]] std::uint64_t pilot_arrivals() const { return rare_events_.pilot_arrivals; }

 private:
  [[nodiscard]] bool has_saturated_class() const { return settling_ < scenario_.classes.size(); }
  [[nodiscard]] bool is_known_stable(std::size_t k) const;
  [[nodiscard]] bool needs_roulette() const;
  [[nodiscard]] Budget share_of_budget(double share) const;
  [[nodiscard]] Budget stationary_budget() const;
  [[nodiscard]] double patience(const Scenario& system) const;
  [[nodiscard]] std::optional<Scenario> stationary_system() const;
  [[nodiscard]] Scheme scheme_for(const Scenario& system) const;
  [[nodiscard]] std::string describe_saturation() const;

  void add_stationary(Campaign& campaign, Scenario system);
  void add_roulette(Campaign& campaign) const;
  void add_rare_events(Campaign& campaign, BlockRunner& runner);
  void review_stationary(std::vector<Estimate>& rows) const;

  const Scenario& scenario_;
  std::vector<Stability> stability_;
  StreamKey streams_;
  /// The number of classes above the first saturated one.
  std::size_t settling_;
  std::optional<SteadyState> steady_state_;
  /// Why the warm-up may be too short for the classes from `first_doubtful_` on.
  std::string doubt_;
  std::size_t first_doubtful_ = 0;
  std::shared_ptr<StationaryExperiment> stationary_;
  RareEvents rare_events_;
};

}  // namespace switchq::sim
