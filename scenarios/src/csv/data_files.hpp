// The measured data of a scenario and all its variants.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <switchq/scenario.hpp>

#include "csv/table.hpp"

namespace switchq::scenarios {

/// What was read from a file, in the forms that a scenario holds.
struct MeasuredData {
  /// The two columns of pairs, in the order of the file.
  std::vector<std::shared_ptr<const std::vector<double>>> columns;
  std::shared_ptr<const LoggedArrivals> log;
  /// The distribution of a lone sample, or those of the services and the volumes.
  std::vector<Empirical> marginals;
  std::vector<std::string> notes;
  /// Whether any value was written as a duration, a clock time or a date.
  bool has_clock_values = false;
};

/// Parses each request once, whichever thread makes it first. Everything throws `InputError`.
class DataFiles {
 public:
  /// `folder` is where relative names start.
  explicit DataFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  const MeasuredData& columns(const std::string& file, const std::vector<std::string>& names);
  const MeasuredData& log(const Replay& replay);

  /// A file's text is kept until this is called, so that several classes share one reading.
  void release_texts();

 private:
  const TableText& text_of(const std::string& file);

  std::filesystem::path folder_;
  std::mutex mutex_;
  std::map<std::string, TableText> texts_;
  /// By all the words of the request.
  std::map<std::vector<std::string>, MeasuredData> data_;
};

}  // namespace switchq::scenarios
