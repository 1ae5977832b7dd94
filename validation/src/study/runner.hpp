// Does a study's pieces of work, or finds them done, alike on every process of a cluster.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <switchq/study.hpp>

#include "study/folder.hpp"
#include "study/record.hpp"

namespace switchq::studies {

/// Every process must make the same calls. The first alone solves and touches the folder, and
/// passes on what it got or how it failed, so that all take the same decisions and none is left
/// waiting.
class StudyRunner {
 public:
  StudyRunner(const StudyOptions& options, const Owner& owner);

  std::optional<Record> load(const std::string& key);

  /// Stores the record, if it is finished.
  void store(const std::string& key, const Record& record);

  /// The exact rows of these metrics, from the first of `methods` that gives any, and the stability
  /// of the classes. `automatic` is never an approximation.
  Record solve(const Scenario& scenario, const std::vector<Metric>& metrics,
               const std::vector<Method>& methods = {Method::automatic});

  /// `record` with the estimates of these metrics added.
  Record simulate(Record record, const Scenario& scenario, const std::vector<Metric>& metrics,
                  std::uint64_t point, const std::function<void(double)>& progress = {});

  void show(const StudyProgress& progress) const;

  /// Adds what there is to say about the folder, and about what ran.
  void report(Study& study) const;

 private:
  std::string from_first_process(const std::function<std::string()>& work) const;
  void require_same_study(const Owner& owner) const;

  const StudyOptions& options_;
  std::optional<Folder> folder_;
  std::size_t resumed_ = 0;
  unsigned threads_ = 1;
  std::set<std::string> engines_;
};

}  // namespace switchq::studies
