// What a launcher such as mpirun or srun has told this process through its environment.
#pragma once

#include <cstddef>
#include <optional>

namespace switchq::cli {

struct Launch {
  std::size_t rank = 0;
  /// The number of processes; empty if the launcher does not say.
  std::optional<std::size_t> size;
};

/// Nothing without a launcher, if it has started only this process, or with SWITCHQ_MPI=off.
std::optional<Launch> launch_of_several();

}  // namespace switchq::cli
