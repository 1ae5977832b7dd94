// The share of the processors that a container or a batch system allows this process.
#pragma once

#include <filesystem>
#include <optional>

namespace switchq::sim {

/// The tightest quota of the process's control group and those above it, in processors rounded up;
/// empty if there is none. It reads cgroup v1 and v2 from proc/ and sys/ under `root`.
std::optional<unsigned> cpu_quota(const std::filesystem::path& root);

}  // namespace switchq::sim
