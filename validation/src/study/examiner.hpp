// Whether one value of a search meets the bound: solved if it can be, and otherwise simulated.
#pragma once

#include <functional>
#include <map>

#include "study/threshold.hpp"
#include "study/workbench.hpp"

namespace switchq::studies {

/// Judges values, and keeps a point for each.
class Examiner {
 public:
  Examiner(const ScenarioFile& file, const Search& search, Workbench& bench, bool always_simulate)
      : file_(file), search_(search), bench_(bench), always_simulate_(always_simulate) {}

  std::optional<Trial> judge(double value, Purpose purpose);

  std::map<double, StudyPoint>& points() { return points_; }

 private:
  [[nodiscard]] std::vector<Metric> wanted() const { return {search_.quantity.metric}; }

  Record obtain(const std::string& key, const std::function<Record()>& work);

  [[nodiscard]] std::optional<Trial> exact_trial(const Record& record) const;

  Trial simulated_trial(StudyPoint& point, double value, const Record& solved, Purpose purpose);

  [[nodiscard]] Trial::Outcome simulated_outcome(const Record& record, double confidence) const;

  const ScenarioFile& file_;
  const Search& search_;
  Workbench& bench_;
  bool always_simulate_;
  double looks_taken_ = 0;
  std::map<double, StudyPoint> points_;
};

}  // namespace switchq::studies
