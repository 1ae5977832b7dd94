#include "model/logs.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>

#include <fmt/format.h>
#include <boost/sort/pdqsort/pdqsort.hpp>

#include "internal/data.hpp"

namespace switchq::scenarios {
namespace {

/// A bijection in which every bit moves every other: the output function of SplitMix64 (Steele, Lea
/// and Flood, "Fast splittable pseudorandom number generators", 2014). Stored studies depend on it.
std::uint64_t scrambled(std::uint64_t word) {
  word += 0x9e3779b97f4a7c15;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

std::uint64_t checksum_in_any_order(const std::vector<double>& values) {
  std::uint64_t sum = 0;
  for (const double value : values) sum += scrambled(std::bit_cast<std::uint64_t>(value));
  return sum;
}

class ContentName {
 public:
  explicit ContentName(std::int64_t origin = 0) : state_(static_cast<std::uint64_t>(origin)) {}

  template <class Number>
  ContentName& add(const std::vector<Number>& values) {
    state_ = scrambled(scrambled(state_) ^ values.size());
    for (const double value : values) {
      state_ = scrambled(state_ ^ std::bit_cast<std::uint64_t>(value));
    }
    return *this;
  }

  [[nodiscard]] std::string text() const { return fmt::format("/{:016x}", state_); }

 private:
  std::uint64_t state_;
};

template <class Value>
void reorder(std::vector<Value>& values, const std::vector<std::size_t>& order) {
  std::vector<Value> moved(values.size());
  for (std::size_t i = 0; i < moved.size(); ++i) moved[i] = values[order[i]];
  values = std::move(moved);
}

void visit_samples(Distribution& distribution, const std::function<void(Empirical&)>& visit) {
  if (auto* sample = std::get_if<Empirical>(&distribution)) visit(*sample);
  if (auto* mixture = std::get_if<Mixture>(&distribution)) {
    for (Distribution& part : mixture->of) visit_samples(part, visit);
  }
}

}  // namespace

std::optional<std::string> sort_by_time(LoggedArrivals& log) {
  const std::vector<double>& times = log.times;
  std::size_t falls = 0;
  for (std::size_t i = 1; i < times.size(); ++i) falls += times[i] < times[i - 1] ? 1 : 0;
  if (falls == 0) return std::nullopt;

  std::vector<std::size_t> order(times.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return times[row]; });
  reorder(log.times, order);
  reorder(log.services, order);
  reorder(log.volumes, order);
  reorder(log.rows, order);
  return fmt::format("the rows were sorted by time, as {} of {} {} out of order", falls,
                     order.size(), falls == 1 ? "was" : "were");
}

Empirical marginal_of(const std::vector<double>& values) {
  std::vector<double> sorted = values;
  boost::sort::pdqsort_branchless(sorted.begin(), sorted.end());
  return {std::make_shared<const std::vector<double>>(std::move(sorted))};
}

void set_marginal(Distribution& distribution, const std::vector<double>& values) {
  const auto* sample = std::get_if<Empirical>(&distribution);
  if (sample && sample->values && sample->values->size() == values.size() &&
      checksum_in_any_order(*sample->values) == checksum_in_any_order(values)) {
    return;
  }
  distribution = marginal_of(values);
}

void for_each_sample(Scenario& scenario, const std::function<void(Empirical&)>& visit) {
  for (CustomerClass& customers : scenario.classes) {
    if (!has_measured_services(customers)) visit_samples(customers.service, visit);
    if (!has_measured_volumes(customers)) visit_samples(customers.volume, visit);
    visit_samples(customers.switchover, visit);
    for (auto& [from, time] : customers.switchover_from) visit_samples(time, visit);
    if (auto* renewal = std::get_if<Renewal>(&customers.arrivals)) {
      visit_samples(renewal->gap, visit);
    }
    if (customers.batch) visit_samples(*customers.batch, visit);
    if (customers.patience) visit_samples(*customers.patience, visit);
  }
}

std::vector<std::string> notes_on(const Scenario& scenario) {
  std::vector<std::string> notes;
  for (const CustomerClass& customers : scenario.classes) {
    const auto* replay = std::get_if<Replay>(&customers.arrivals);
    if (!replay) continue;
    for (const std::string& note : replay->notes) {
      if (std::ranges::find(notes, note) == notes.end()) notes.push_back(note);
    }
  }
  return notes;
}

std::vector<std::string> data_files(Scenario scenario) {
  std::vector<std::string> files;
  const auto add = [&](const std::string& file) {
    if (!file.empty() && std::ranges::find(files, file) == files.end()) files.push_back(file);
  };
  for_each_sample(scenario, [&](const Empirical& sample) { add(sample.file); });
  for (const CustomerClass& customers : scenario.classes) {
    if (customers.pairs) add(customers.pairs->file);
    if (const auto* replay = std::get_if<Replay>(&customers.arrivals)) add(replay->file);
  }
  return files;
}

void name_tables_by_content(Scenario& scenario) {
  for (CustomerClass& customers : scenario.classes) {
    if (auto& pairs = customers.pairs) {
      pairs->file = ContentName().add(*pairs->services).add(*pairs->volumes).text();
      pairs->service_column = "services";
      pairs->volume_column = "volumes";
    }
    if (auto* replay = std::get_if<Replay>(&customers.arrivals)) {
      const LoggedArrivals& log = *replay->log;
      ContentName name(log.origin);
      name.add(log.times).add(log.services).add(log.volumes).add(log.rows);
      *replay = {replay->log, replay->speed_up, name.text(), "times"};
    }
  }
}

}  // namespace switchq::scenarios
