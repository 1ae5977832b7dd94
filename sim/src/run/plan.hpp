// Which experiments a system needs, given what is known about its load.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "experiment/stationary.hpp"
#include "rare/rare_events.hpp"
#include "run/campaign.hpp"
#include "trust/doubt.hpp"

namespace switchq::sim {

/// Tries regeneration first, for every class not known to be unstable. Each time that fails, a
/// pilot run decides between a warm-up and giving up the stationary results of a class.
class Plan {
 public:
  /// Throws `InputError` if no estimator supports the scenario.
  Plan(const Scenario& scenario, const SimulateOptions& options);

  void add_experiments_to(Campaign& campaign, BlockRunner& runner);

  /// Runs the campaign, and turns to splitting for the losses that need it. False if the system
  /// did not regenerate.
  bool carry_out(Campaign& campaign, BlockRunner& runner);

  /// Finds out why the system did not regenerate, and changes the plan to suit.
  void retreat(BlockRunner& runner);

  [[nodiscard]] std::string estimator() const;
  /// Of the stationary experiment. The others always take the scalar engine.
  [[nodiscard]] std::string engine() const;
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] std::vector<CustomerCounts> counts() const;
  /// Those that the campaign knows nothing of.
  [[nodiscard]] std::uint64_t pilot_arrivals() const { return rare_events_.pilot_arrivals; }

 private:
  [[nodiscard]] bool has_saturated_class() const { return settling_ < scenario_.classes.size(); }
  [[nodiscard]] bool is_known_stable(std::size_t k) const;
  [[nodiscard]] bool needs_stationary() const;
  [[nodiscard]] bool needs_transient() const;
  [[nodiscard]] bool needs_rare_events() const;
  [[nodiscard]] bool wants_only_losses() const;
  [[nodiscard]] bool needs_roulette() const;
  [[nodiscard]] Budget share_of_budget(double share) const;
  [[nodiscard]] Budget stationary_budget() const;
  [[nodiscard]] double longest_busy_period(const Scenario& system) const;
  [[nodiscard]] std::optional<Scenario> stationary_system() const;
  [[nodiscard]] Scheme scheme_for(const Scenario& system) const;
  [[nodiscard]] std::string describe_saturation() const;

  void add_stationary(Campaign& campaign, Scenario system);
  void add_roulette(Campaign& campaign) const;
  void add_rare_events(Campaign& campaign, BlockRunner& runner);
  void review_stationary(std::vector<Estimate>& rows) const;

  const Scenario& scenario_;
  Request request_;
  std::vector<Stability> stability_;
  StreamKey streams_;
  EngineChoice engine_;
  /// The number of classes above the first saturated one.
  std::size_t settling_;
  std::optional<SteadyState> steady_state_;
  /// Whether it was a long busy period that called for the warm-up, as far as is known.
  bool stays_busy_ = true;
  /// Why the warm-up may be too short for the classes from `first_doubtful_` on.
  std::optional<Doubt> doubt_;
  std::string doubt_detail_;
  std::size_t first_doubtful_ = 0;
  std::shared_ptr<StationaryExperiment> stationary_;
  RareEvents rare_events_;
};

}  // namespace switchq::sim
