#include "csv/data_files.hpp"

#include <algorithm>

#include <switchq/scenario.hpp>

#include "csv/column.hpp"
#include "limits.hpp"
#include "text/files.hpp"
#include "text/wording.hpp"

namespace switchq::scenarios {

DataFiles::Values DataFiles::column(const std::string& file, const std::string& name) {
  if (file.empty() ||
      std::any_of(file.begin(), file.end(), [](unsigned char c) { return c < ' '; })) {
    throw InputError(in_quotes(file) +
                     " is not a file name; put one with backslashes in single quotes");
  }
  std::string portable = file;
  std::replace(portable.begin(), portable.end(), '\\', '/');
  const std::filesystem::path path = folder_ / portable;

  const std::lock_guard lock(mutex_);
  Values& values = columns_[{path, name}];
  if (values) return values;

  // Opening a pipe or a device could block for ever.
  std::error_code left_to_read_bytes;
  const auto status = std::filesystem::status(path, left_to_read_bytes);
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    throw InputError(path.string() + ": not a regular file");
  }
  std::vector<double> sample =
      read_column(read_bytes(path, limits::data_bytes), name, path.string());
  std::sort(sample.begin(), sample.end());
  sample.shrink_to_fit();
  values = std::make_shared<const std::vector<double>>(std::move(sample));
  return values;
}

}  // namespace switchq::scenarios
