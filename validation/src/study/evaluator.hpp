// Whether one value of a search meets its bounds: solved if it can be, and otherwise simulated.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "study/bounds.hpp"
#include "study/runner.hpp"
#include "study/threshold.hpp"

namespace switchq::studies {

/// Judges values, and keeps a point for each.
class PointEvaluator {
 public:
  PointEvaluator(const ScenarioFile& file, const Search& search, StudyRunner& runner,
                 bool always_simulate)
      : file_(file),
        search_(search),
        bounds_(bounds_of(search)),
        runner_(runner),
        always_simulate_(always_simulate) {}

  std::optional<Trial> judge(double value, Purpose purpose);

  std::map<double, StudyPoint>& points() { return points_; }

 private:
  /// What is known of each bound; nothing where there is no row to go by.
  using Findings = std::vector<std::optional<Trial>>;

  /// The metrics of the bounds that have no finding.
  [[nodiscard]] std::vector<Metric> open_metrics(const Findings& findings) const;

  /// The record that is stored under `key`, or else the one that `work` makes.
  Record obtain(const std::string& key, const std::function<Record()>& work);

  /// Adds findings on the bounds that have none, from ever longer runs.
  void simulate(StudyPoint& point, double value, const Record& solved, Purpose purpose,
                Findings& findings);

  const ScenarioFile& file_;
  const Search& search_;
  std::vector<Bound> bounds_;
  StudyRunner& runner_;
  bool always_simulate_;
  double looks_taken_ = 0;
  std::map<double, StudyPoint> points_;
};

}  // namespace switchq::studies
