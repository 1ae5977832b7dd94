#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace switchq::scenarios {

/// The measured data of a scenario and all its variants. Each column is read once, whichever
/// thread asks first.
class DataFiles {
 public:
  using Values = std::shared_ptr<const std::vector<double>>;

  /// `folder` is where relative names start.
  explicit DataFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// In ascending order. Throws `InputError`.
  Values column(const std::string& file, const std::string& name);

 private:
  std::filesystem::path folder_;
  std::mutex mutex_;
  std::map<std::pair<std::filesystem::path, std::string>, Values> columns_;
};

}  // namespace switchq::scenarios
