#include "launcher.hpp"

#include <charconv>
#include <cstdlib>
#include <string_view>

namespace switchq::cli {
namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::optional<std::size_t> count_in(const char* name) {
  const std::string_view text = variable(name);
  std::size_t count = 0;
  const bool read = std::from_chars(text.begin(), text.end(), count).ec == std::errc();
  return read ? std::optional(count) : std::nullopt;
}

/// PMIx puts no size in the environment, but Slurm does. Slurm's is not ours if another launcher
/// runs inside its job.
std::optional<std::size_t> size_under_pmix() {
  const std::string_view job = variable("PMIX_NAMESPACE");
  if (!job.empty() && !job.starts_with("slurm")) return std::nullopt;
  const std::optional<std::size_t> of_step = count_in("SLURM_STEP_NUM_TASKS");
  return of_step ? of_step : count_in("SLURM_NTASKS");
}

std::optional<Launch> any_launch() {
  if (const auto size = count_in("OMPI_COMM_WORLD_SIZE")) {
    return Launch{count_in("OMPI_COMM_WORLD_RANK").value_or(0), size};
  }
  // MPICH, Intel MPI, and srun --mpi=pmi2.
  if (const auto size = count_in("PMI_SIZE")) return Launch{count_in("PMI_RANK").value_or(0), size};
  if (const auto rank = count_in("PMIX_RANK")) return Launch{*rank, size_under_pmix()};
  return std::nullopt;
}

}  // namespace

std::optional<Launch> launch_of_several() {
  const std::optional<Launch> launch = any_launch();
  if (variable("SWITCHQ_MPI") == "off" || (launch && launch->size == 1U)) return std::nullopt;
  return launch;
}

}  // namespace switchq::cli
