// Ctrl-C or SIGTERM ends a run with what is known so far; a second one ends the process.
#pragma once

#include <atomic>

namespace switchq::cli {

/// Also makes a closed pipe or a file size limit fail a write, rather than kill without a word.
void handle_signals();

/// Set by the first Ctrl-C or SIGTERM.
const std::atomic<bool>& interrupted();

}  // namespace switchq::cli
