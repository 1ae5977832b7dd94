// The subcommands: each reads its files, calls the library, and delivers the result.
#pragma once

#include <switchq/commands.hpp>

#include "console.hpp"
#include "options.hpp"

namespace switchq::cli {

/// What a subcommand works with.
struct Job {
  Options options;
  Console console;
  Cluster* cluster = nullptr;
};

// These throw `InputError` or `OutputError`.
Status validate_command(const Job& job);
Status simulate_command(const Job& job);
Status solve_command(const Job& job);
Status study_command(const Job& job);
Status fit_command(const Job& job);
Status check_command(const Job& job);

}  // namespace switchq::cli
