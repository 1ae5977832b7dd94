// What the readers of a scenario's parts need besides the tree: measured data and the unit of time.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <switchq/scenario_file.hpp>

#include "csv/data_files.hpp"
#include "file/field.hpp"

namespace switchq::scenarios {

/// Measured values that are not in a file.
struct DataList {
  std::shared_ptr<const std::vector<double>> values;
  /// Of the array that holds them; empty if they are written out.
  std::string name;
};

class Reading {
 public:
  /// `time_label` is `units.time`.
  Reading(DataFiles& files, const DataArrays& arrays, std::string time_label)
      : files_(&files), arrays_(&arrays), time_label_(std::move(time_label)) {}

  /// A number, or the seconds in a duration such as 00:03:10.
  [[nodiscard]] double amount(const Field& field) const;
  [[nodiscard]] std::vector<double> amounts(const Field& field) const;
  /// For a parameter that is converted, and so is gone before `resolve` could check it.
  [[nodiscard]] double positive_amount(const Field& field) const;

  /// A list of amounts, or the name of an array.
  [[nodiscard]] DataList list(const Field& field) const;

  /// These read the file that `record` names, and blame its key `file` for what is wrong in it.
  [[nodiscard]] const MeasuredData& columns(const Record& record,
                                            const std::vector<std::string>& names) const;
  [[nodiscard]] const MeasuredData& log(const Record& record, const Replay& replay) const;

 private:
  /// Refuses clock values that were read in `unit` if the scenario says that it uses another.
  void require_unit(std::string_view unit, std::string_view remedy, const Place& place) const;

  DataFiles* files_;
  const DataArrays* arrays_;
  std::string time_label_;
};

}  // namespace switchq::scenarios
