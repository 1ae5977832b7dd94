// The subcommands. Each is in the file of its name, and throws `InputError` or `OutputError`.
#pragma once

#include <switchq/simulate.hpp>

#include "console.hpp"
#include "options.hpp"

namespace switchq::cli {

enum class Status { done = 0, disagreement = 1, bad_input = 2, no_conclusion = 3 };

/// What a subcommand works with.
struct Job {
  Options options;
  Console console;
  Cluster* cluster = nullptr;
};

Status run_validate(const Job& job);
Status run_simulate(const Job& job);
Status run_solve(const Job& job);
Status run_study(const Job& job);
Status run_check(const Job& job);

}  // namespace switchq::cli
