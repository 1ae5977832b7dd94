#include "csv/data_files.hpp"

#include <algorithm>

#include "csv/column.hpp"
#include "csv/log.hpp"
#include "limits.hpp"
#include "model/logs.hpp"
#include "text/files.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {

const TableText& DataFiles::text_of(const std::string& file) {
  if (const auto found = texts_.find(file); found != texts_.end()) return found->second;
  if (file.empty() || std::ranges::any_of(file, [](unsigned char c) { return c < ' '; })) {
    throw InputError(in_quotes(file) +
                     " is not a file name; put one with backslashes in single quotes");
  }
  std::string portable = file;
  std::replace(portable.begin(), portable.end(), '\\', '/');
  const std::filesystem::path path = folder_ / portable;

  // Opening a pipe or a device could block for ever. `read_bytes` reports any other fault.
  std::error_code ignored;
  const auto status = std::filesystem::status(path, ignored);
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    throw InputError(path.string() + ": not a regular file");
  }
  return texts_.try_emplace(file, read_bytes(path, limits::data_bytes), path.string())
      .first->second;
}

void DataFiles::release_texts() {
  const std::lock_guard lock(mutex_);
  texts_.clear();
}

const MeasuredData& DataFiles::columns(const std::string& file,
                                       const std::vector<std::string>& names) {
  std::vector<std::string> request = {"columns", file};
  request.insert(request.end(), names.begin(), names.end());
  const std::lock_guard lock(mutex_);
  if (const auto found = data_.find(request); found != data_.end()) return found->second;

  Columns read = read_columns(text_of(file), Words(names.begin(), names.end()));
  MeasuredData data{.has_clock_values = read.has_durations};
  for (std::vector<double>& values : read.values) {
    data.marginals.push_back(marginal_of(values));
    if (names.size() == 1) break;  // the order of a lone sample means nothing
    data.columns.push_back(std::make_shared<const std::vector<double>>(std::move(values)));
  }
  return data_[request] = std::move(data);
}

const MeasuredData& DataFiles::log(const Replay& replay) {
  std::vector<std::string> request = {"log",
                                      replay.file,
                                      replay.time_column,
                                      replay.gap_column,
                                      replay.service_column,
                                      replay.volume_column,
                                      replay.time_unit};
  for (const auto& [column, value] : replay.where) request.insert(request.end(), {column, value});
  const std::lock_guard lock(mutex_);
  if (const auto found = data_.find(request); found != data_.end()) return found->second;

  ReadLog read = read_log(text_of(replay.file), replay);
  MeasuredData data{.log = std::make_shared<const LoggedArrivals>(std::move(read.arrivals)),
                    .notes = std::move(read.notes),
                    .has_clock_values = read.uses_time_unit};
  data.marginals = {marginal_of(data.log->services), marginal_of(data.log->volumes)};
  return data_[request] = std::move(data);
}

}  // namespace switchq::scenarios
