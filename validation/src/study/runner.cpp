#include "study/runner.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <switchq/output.hpp>
#include <switchq/solve.hpp>

#include "rows.hpp"

namespace switchq::studies {
namespace {

/// The first byte of what the first process sends.
enum Tag : char { success = 's', bad_input = 'i', bad_output = 'o', other_failure = 'f' };

std::string tag(Tag kind, const std::string& text) { return static_cast<char>(kind) + text; }

std::string tagged(const std::function<std::string()>& work) {
  try {
    return tag(success, work());
  } catch (const InputError& error) {
    return tag(bad_input, error.what());
  } catch (const OutputError& error) {
    return tag(bad_output, error.what());
  } catch (const std::exception& error) {
    return tag(other_failure, error.what());
  }
}

std::string untagged(const std::string& message) {
  std::string text = message.substr(1);
  if (message.front() == bad_input) throw InputError(text);
  if (message.front() == bad_output) throw OutputError(text);
  if (message.front() == other_failure) throw std::runtime_error(text);
  return text;
}

}  // namespace

StudyRunner::StudyRunner(const StudyOptions& options, const Owner& owner) : options_(options) {
  require_same_study(owner);
  from_first_process([&] {
    if (!options.folder.empty()) folder_.emplace(options.folder, owner);
    return std::string();
  });
}

void StudyRunner::require_same_study(const Owner& owner) const {
  Cluster* cluster = options_.simulate.cluster;
  if (cluster == nullptr) return;
  const std::vector<std::string> all = cluster->exchange(owner.fingerprint);
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    if (all[rank] == all.front()) continue;
    throw InputError(fmt::format("ranks 0 and {} read different scenarios or data", rank));
  }
}

std::string StudyRunner::from_first_process(const std::function<std::string()>& work) const {
  Cluster* cluster = options_.simulate.cluster;
  if (cluster == nullptr) return work();
  return untagged(cluster->exchange(cluster->rank() == 0 ? tagged(work) : "").front());
}

std::optional<Record> StudyRunner::load(const std::string& key) {
  std::optional<Record> record =
      decode(from_first_process([&] { return folder_ ? folder_->load(key).value_or("") : ""; }));
  if (record) ++resumed_;
  return record;
}

void StudyRunner::store(const std::string& key, const Record& record) {
  from_first_process([&] {
    if (folder_ && record.finished()) folder_->store(key, encode(record));
    return std::string();
  });
}

Record StudyRunner::solve(const Scenario& scenario, const std::vector<Metric>& metrics,
                          const std::vector<Method>& methods) {
  const auto work = [&] {
    const std::atomic<bool>* interrupt = options_.simulate.interrupt;
    Solution solution;
    for (const Method method : methods) {
      if (solution.rows.empty()) solution = switchq::solve(scenario, {method, metrics, interrupt});
    }
    validation::keep_only(metrics, solution.rows);
    Record record{.exact = std::move(solution.rows), .stability = stability(scenario)};
    if (!record.exact.empty()) record.notes = std::move(solution.notes);
    if (interrupt != nullptr && *interrupt) record.ending = Ending::interrupted;
    return encode(record);
  };
  std::optional<Record> record = decode(from_first_process(work));
  if (!record) throw std::logic_error("a solution was garbled between processes");
  return std::move(*record);
}

Record StudyRunner::simulate(Record record, const Scenario& scenario,
                             const std::vector<Metric>& metrics, std::uint64_t point,
                             const std::function<void(double)>& progress) {
  SimulateOptions options = options_.simulate;
  options.stability = record.stability;
  options.point = point;
  options.progress = progress;
  options.metrics = metrics;
  Simulation simulation = switchq::simulate(scenario, options);
  threads_ = std::max(threads_, simulation.threads);
  engines_.insert(simulation.engine);
  validation::keep_only(metrics, simulation.rows);
  record.estimates = std::move(simulation.rows);
  record.arrivals = simulation.arrivals;
  record.estimator = simulation.estimator;
  record.ending = simulation.ending;
  record.notes.insert(record.notes.end(), simulation.notes.begin(), simulation.notes.end());
  return record;
}

void StudyRunner::show(const StudyProgress& progress) const {
  if (options_.progress) options_.progress(progress);
}

void StudyRunner::report(Study& study) const {
  study.resumed = resumed_;
  study.threads = threads_;
  if (const Cluster* cluster = options_.simulate.cluster) study.ranks = cluster->size();
  study.engine = fmt::to_string(fmt::join(engines_, ", "));
  if (!folder_) return;
  study.notes.insert(study.notes.end(), folder_->notes().begin(), folder_->notes().end());
}

}  // namespace switchq::studies
