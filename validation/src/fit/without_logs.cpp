#include "fit/without_logs.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/data.hpp"

namespace switchq::fitting {
namespace {

using Values = std::vector<double>;

/// In all lists together. So many numbers fill half of the largest scenario file.
constexpr std::size_t most_listed = 20'000;

std::shared_ptr<const Values> shared(Values values) {
  return std::make_shared<const Values>(std::move(values));
}

/// Cuts the list into `groups` runs of nearly equal length, and gives the mean of each. That keeps
/// the mean of all, which a sample would not.
Values group_means(const Values& sorted, std::size_t groups) {
  if (sorted.size() <= groups) return sorted;
  // Value i covers [i, i + 1) × groups, and group j covers [j, j + 1) × size.
  Values means(groups);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const std::size_t j = i * groups / sorted.size();
    const std::size_t inside = std::min(groups, (j + 1) * sorted.size() - i * groups);
    const double weight = sorted[i] / static_cast<double>(sorted.size());
    means[j] += weight * static_cast<double>(inside);
    if (inside < groups) means[j + 1] += weight * static_cast<double>(groups - inside);
  }
  return means;
}

/// The middle value of each such run. Volumes and batch sizes keep their few distinct values so.
Values group_middles(const Values& values, std::size_t groups) {
  if (values.size() <= groups) return values;
  Values middles;
  for (std::size_t j = 0; j < groups; ++j) {
    middles.push_back(values[(2 * j + 1) * values.size() / (2 * groups)]);
  }
  return middles;
}

Pairs shortened(const Pairs& pairs, std::size_t groups) {
  std::vector<std::pair<double, double>> sorted;
  for (std::size_t i = 0; i < pairs.services->size(); ++i) {
    sorted.emplace_back((*pairs.services)[i], (*pairs.volumes)[i]);
  }
  std::sort(sorted.begin(), sorted.end());
  Values services;
  Values volumes;
  for (const auto& [service, volume] : sorted) {
    services.push_back(service);
    volumes.push_back(volume);
  }
  return {shared(group_means(services, groups)), shared(group_middles(volumes, groups))};
}

bool has_few_values(Values sorted, std::size_t groups) {
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return 10 * sorted.size() < groups;
}

/// Returns whether any list had to be shortened.
bool list_data_in_place(Scenario& scenario, std::size_t& longest) {
  std::size_t lists = 0;
  scenarios::for_each_sample(scenario, [&](Empirical& /*sample*/) { ++lists; });
  for (const CustomerClass& customers : scenario.classes) lists += customers.pairs ? 2 : 0;
  longest = most_listed / std::max<std::size_t>(lists, 2);

  bool is_shortened = false;
  scenarios::for_each_sample(scenario, [&](Empirical& sample) {
    const Values& values = *sample.values;
    is_shortened = is_shortened || values.size() > longest;
    Values listed =
        (has_few_values(values, longest) ? group_middles : group_means)(values, longest);
    std::sort(listed.begin(), listed.end());
    sample = {shared(std::move(listed))};
  });
  for (CustomerClass& customers : scenario.classes) {
    if (!customers.pairs) continue;
    is_shortened = is_shortened || customers.pairs->services->size() > longest;
    customers.pairs = shortened(*customers.pairs, longest);
  }
  return is_shortened;
}

bool varies_a_log(const Scenario& scenario) {
  std::vector<std::string> paths;
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    for (const Sweep::Axis& axis : sweep->vary) paths.push_back(axis.path);
  } else if (const auto* search = std::get_if<Search>(&scenario.study)) {
    paths = search->together_with;
    paths.push_back(search->find);
  }
  return std::ranges::any_of(
      paths, [](const std::string& path) { return path.find(".arrivals.") != std::string::npos; });
}

}  // namespace

Scenario without_logs(Scenario scenario, std::vector<std::string>& notes) {
  std::vector<std::string> files;
  for (CustomerClass& customers : scenario.classes) {
    const auto* replay = std::get_if<Replay>(&customers.arrivals);
    if (replay == nullptr) continue;
    const std::string file = replay->file.empty() ? "a log" : replay->file;
    if (std::ranges::count(files, file) == 0) files.push_back(file);
    // Where the log gives only one of the two, `resolve` has made that its distribution already.
    const LoggedArrivals& log = *replay->log;
    if (!log.services.empty() && !log.volumes.empty()) {
      customers.pairs = Pairs{shared(log.services), shared(log.volumes)};
    }
    customers.arrivals = {};
  }
  scenario.fitted_to = fmt::to_string(fmt::join(files, ", "));

  if (std::size_t longest = 0; list_data_in_place(scenario, longest)) {
    notes.push_back(fmt::format(
        "measured values are listed as {} groups of equal weight, which blunts the rarest ones",
        longest));
  }
  if (!scenario.expected.empty()) notes.emplace_back("the expected values are left out");
  scenario.expected.clear();
  if (varies_a_log(scenario)) {
    notes.emplace_back("the study is left out, as it varies the arrivals that were replaced");
    scenario.study = {};
  }
  return scenario;
}

}  // namespace switchq::fitting
