// The files are those of the Linux kernel's guides "Control Group v2" and "CFS Bandwidth Control".
#include "blocks/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <locale>
#include <string>

namespace switchq::sim {
namespace {

using std::filesystem::path;

constexpr double no_quota = std::numeric_limits<double>::infinity();

/// 0 if the file is missing or has a word there, such as "max".
double number_in(const path& file, int position = 0) {
  std::ifstream text(file);
  text.imbue(std::locale::classic());
  double number = 0;
  for (int i = 0; i <= position; ++i) text >> number;
  return text ? number : 0;
}

double quota_of_group(const path& folder, bool is_v2) {
  const double quota = number_in(folder / (is_v2 ? "cpu.max" : "cpu.cfs_quota_us"));
  const double period =
      is_v2 ? number_in(folder / "cpu.max", 1) : number_in(folder / "cpu.cfs_period_us");
  return quota > 0 && period > 0 ? quota / period : no_quota;
}

/// A container may see its own group at the mount point, and no folder of the group's name.
double tightest_quota(path folder, const path& group, bool is_v2) {
  double tightest = quota_of_group(folder, is_v2);
  for (const path& step : group.relative_path()) {
    folder /= step;
    tightest = std::min(tightest, quota_of_group(folder, is_v2));
  }
  return tightest;
}

}  // namespace

std::optional<unsigned> cpu_quota(const path& root) {
  const path mounts = root / "sys/fs/cgroup";
  double quota = no_quota;
  // Each line is "id:controllers:group". That of v2 names no controller.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);) {
    if (controllers.empty()) {
      quota = std::min(quota, tightest_quota(mounts, group, true));
    } else if (("," + controllers + ",").find(",cpu,") != std::string::npos) {
      quota = std::min({quota, tightest_quota(mounts / controllers, group, false),
                        tightest_quota(mounts / "cpu", group, false)});
    }
  }
  if (quota > std::numeric_limits<unsigned>::max()) return std::nullopt;
  return static_cast<unsigned>(std::ceil(quota));
}

}  // namespace switchq::sim
