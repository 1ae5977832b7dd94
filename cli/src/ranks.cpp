#include "ranks.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <string_view>

#include <fmt/format.h>

#include "mpi/plugin.hpp"

namespace switchq::cli {
namespace {

namespace fs = std::filesystem;

/// The last byte of every message says whether its sender goes on.
constexpr char staying = '+';
constexpr char leaving = '-';

/// Beside the program in a build folder, and under the library folder once installed.
fs::path plugin_path() {
  std::error_code error;
  const fs::path folder = fs::read_symlink("/proc/self/exe", error).parent_path();
  if (error) return {};
  for (const fs::path& place : {folder, folder / SWITCHQ_PLUGIN_FOLDER}) {
    if (fs::exists(place / SWITCHQ_PLUGIN_NAME, error)) return place / SWITCHQ_PLUGIN_NAME;
  }
  return {};
}

[[noreturn]] void refuse(std::string_view cause) {
  throw InputError(fmt::format(
      "switchq was started as one of several processes, but {}. To have each process work alone, "
      "set SWITCHQ_MPI=off.",
      cause));
}

}  // namespace

std::unique_ptr<Ranks> Ranks::join(const Launch& launch) {
  const fs::path path = plugin_path();
  if (path.empty()) {
    refuse("it is without MPI: its plugin " SWITCHQ_PLUGIN_NAME " was not built or not installed");
  }
  // MPI loads plugins of its own, which look for its symbols in the global scope.
  void* plugin = ::dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* start = plugin != nullptr ? ::dlsym(plugin, "switchq_start_mpi") : nullptr;
  if (start == nullptr) refuse(fmt::format("cannot load MPI: {}", ::dlerror()));
  std::unique_ptr<Cluster> transport;
  reinterpret_cast<decltype(&switchq_start_mpi)>(start)(transport);
  // Under another MPI's launcher, each process would take itself for the only one.
  if (launch.size && *launch.size != transport->size()) {
    refuse(fmt::format(
        "the launcher counts {} and MPI counts {}. Use the launcher of the MPI that switchq was "
        "built with, such as mpirun.openmpi",
        *launch.size, transport->size()));
  }
  return std::make_unique<Ranks>(std::move(transport));
}

std::vector<std::string> Ranks::exchange(const std::string& bytes) {
  std::vector<std::string> all = transport_->exchange(bytes + staying);
  for (std::size_t other = 0; other < all.size(); ++other) {
    const bool has_left = all[other].back() == leaving;
    all[other].pop_back();
    if (!has_left) continue;
    disbanded_ = true;
    throw InputError(
        fmt::format("rank {}: {}", other, all[other].empty() ? "ended early" : all[other]));
  }
  return all;
}

void require_same(Cluster& cluster, const std::string& text, const std::string& what) {
  const std::vector<std::string> all = cluster.exchange(text);
  for (std::size_t other = 1; other < all.size(); ++other) {
    if (all[other] == all.front()) continue;
    throw InputError(fmt::format(
        "ranks 0 and {} have different {}. The ranks share one run; to have each work alone, set "
        "SWITCHQ_MPI=off.",
        other, what));
  }
}

void Ranks::leave(const std::string& reason) {
  if (!disbanded_) transport_->exchange(reason + leaving);
  disbanded_ = true;
}

}  // namespace switchq::cli
