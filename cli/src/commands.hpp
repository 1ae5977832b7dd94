// The subcommands. Each is in the file of its name, and throws `InputError` or `OutputError`.
#pragma once

#include <switchq/report.hpp>
#include <switchq/simulate.hpp>

#include "console.hpp"
#include "interrupt.hpp"
#include "options.hpp"

namespace switchq::cli {

enum class Status { done = 0, disagreement = 1, bad_input = 2, no_conclusion = 3 };

/// What a subcommand works with.
struct Job {
  Options options;
  Console console;
  Cluster* cluster = nullptr;

  /// Prints the results, and writes the report on `subject` if one was asked for.
  template <class... Subject>
  void deliver(std::string_view results, const Subject&... subject) const {
    console.deliver(results, options.report, [&] {
      return html_report(subject...,
                         {options.threads, options.method, &interrupted(), options.command_line});
    });
  }
};

Status run_validate(const Job& job);
Status run_simulate(const Job& job);
Status run_solve(const Job& job);
Status run_study(const Job& job);
Status run_check(const Job& job);

}  // namespace switchq::cli
